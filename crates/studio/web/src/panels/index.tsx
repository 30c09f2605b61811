import { ChevronDown } from "lucide-preact";
import { useSignal } from "@preact/signals";
import { isPresenting } from "../state/view";
import { figuresPanel } from "./figures";
import { inspector } from "./inspector";
import type { Panel } from "./panel";
import { personPanel } from "./person";
import { picturePanel } from "./picture";
import { settings } from "./settings";
import { storyboards } from "./storyboards";

const PANELS = [personPanel, inspector, figuresPanel, storyboards, picturePanel, settings];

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

export const Panels = () => (
  <div class="island panels">
    {PANELS.map((panel) => (
      <Card key={panel.id} panel={panel} />
    ))}
  </div>
);
