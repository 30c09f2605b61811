import { Check, Layers } from "lucide-preact";
import type { Command } from "../commands/command";
import { overlayCommands, viewing } from "../commands/viewing";
import type { ColourBy } from "../generated/protocol";
import { colourBy } from "../state/view";
import { CommandButton } from "./controls";
import { Popover } from "./popover";

export const COLOURINGS: Record<ColourBy, string> = {
  source: "Source",
  goal: "Goal",
  speed: "Speed",
  density: "Density",
  knowledge: "Knowledge",
  model: "Walking model",
};

const colourCommands = (Object.keys(COLOURINGS) as ColourBy[]).map((by): Command => ({
  label: COLOURINGS[by],
  run: () => (colourBy.value = by),
  active: () => colourBy.value === by,
}));

const Choices = ({ title, commands }: { title: string; commands: Command[] }) => (
  <div role="group" aria-label={title}>
    <h3>{title}</h3>
    {commands.map((command) => (
      <CommandButton key={command.label} command={command} look="row" icon={Check} class="choice" />
    ))}
  </div>
);

export const ViewBar = () => (
  <div class="island bar view-bar">
    <div class="segmented" role="group" aria-label="View">
      <CommandButton command={viewing.plan} look="text" />
      <CommandButton command={viewing.raised} look="text" />
    </div>
    <Popover
      label="Layers"
      face={
        <>
          <Layers size={17} />
          <span class="caption">Layers</span>
        </>
      }
    >
      <Choices title="Colour people by" commands={colourCommands} />
      <Choices title="Show" commands={overlayCommands} />
    </Popover>
    <CommandButton command={viewing.theme} />
    <CommandButton command={viewing.present} />
    <CommandButton command={viewing.help} />
  </div>
);

export const ZoomBar = () => (
  <div class="island bar">
    <CommandButton command={viewing.zoomOut} class="small" />
    <CommandButton command={viewing.zoomIn} class="small" />
    <CommandButton command={viewing.fit} class="small" />
  </div>
);
