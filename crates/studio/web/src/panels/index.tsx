import { ChevronDown } from "lucide-preact";
import { useSignal, useSignalEffect } from "@preact/signals";
import { useRef } from "preact/hooks";
import { selectedKeys } from "../state/selection";
import { isPresenting } from "../state/view";
import { figuresPanel } from "./figures";
import { floorsPanel, soleFloorPanel } from "./floors";
import { flowPanel } from "./flow";
import { inspector } from "./inspector";
import type { Panel } from "./panel";
import { personPanel } from "./person";
import { picturePanel } from "./picture";
import { probePanel } from "./probe";
import { profiles } from "./profiles";
import { settings } from "./settings";
import { storyboards } from "./storyboards";

const PANELS = [
  floorsPanel,
  personPanel,
  inspector,
  flowPanel,
  probePanel,
  picturePanel,
  storyboards,
  figuresPanel,
  soleFloorPanel,
  profiles,
  settings,
];

function Card({ panel }: { panel: Panel }) {
  const isOpen = useSignal(!panel.folded);
  if (panel.isShown?.() === false || (isPresenting.value && !panel.presents)) return null;
  return (
    <section class="panel" data-testid={panel.id} aria-label={panel.title()}>
      <h2>
        <button
          aria-label={`${panel.title()} panel`}
          aria-expanded={isOpen.value}
          onClick={() => (isOpen.value = !isOpen.value)}
        >
          <span>{panel.title()}</span>
          <ChevronDown size={15} />
        </button>
      </h2>
      {isOpen.value && (
        <div class="body">
          <panel.Body />
        </div>
      )}
    </section>
  );
}

export function Panels() {
  const column = useRef<HTMLDivElement>(null);
  // What has just been selected is described at the top.
  useSignalEffect(() => {
    if (selectedKeys.value.length > 0 || personPanel.isShown?.()) column.current?.scrollTo(0, 0);
  });
  return (
    <div ref={column} class="island panels">
      {PANELS.map((panel) => (
        <Card key={panel.id} panel={panel} />
      ))}
    </div>
  );
}
