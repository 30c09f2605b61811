import { computed, effect, signal } from "@preact/signals";
import { Fence, X } from "lucide-preact";
import { editing } from "../commands/editing";
import { clock, scene, work } from "../state/run";
import { isPresenting } from "../state/view";
import { barrier } from "../tools/barrier";
import { takeUp, tool } from "../tools/current";
import { CommandButton, IconButton } from "./controls";

const hasStarted = signal(false);
effect(() => void (work.value?.undo && (hasStarted.value = true)));
const hasPeople = computed(() => (clock.value?.inside ?? 0) > 0);

/** The one thing that a newcomer is told, until they have drawn anything. */
export const isInviting = computed(() => hasPeople.value && !hasStarted.value && !isPresenting.value);

/** What a scene still lacks before anybody can walk in it. */
const lack = computed(() => {
  if (!scene.value) return "";
  if (!scene.value.entrances?.length && !scene.value.crowds?.length && !hasPeople.value)
    return "Draw an entrance or paint a crowd to bring people in.";
  return scene.value.exits?.length ? "" : "Draw an exit to give people somewhere to go.";
});

export function Hint() {
  const current = tool.value;
  const text = current?.hint();
  if (current && text) {
    return (
      <div class="island hint" role="status">
        <span>
          <b>{current.label}</b> {text}
        </span>
        {current.isUnderWay?.() ? (
          <span class="bar">
            <CommandButton command={editing.cancel} look="text" />
            <CommandButton command={editing.finish} look="text" class="primary" />
          </span>
        ) : (
          current.Options && (
            <span class="options">
              <current.Options />
            </span>
          )
        )}
      </div>
    );
  }
  if (lack.value)
    return (
      <div class="island hint" role="status">
        <span>{lack.value}</span>
      </div>
    );
  if (!isInviting.value) return null;
  return (
    <div class="island hint invitation">
      <button class="button text" aria-label="Try it" onClick={() => takeUp(barrier)}>
        <Fence size={17} />
        Draw a barrier in the crowd’s way, and watch it divert
      </button>
      <IconButton icon={X} label="Dismiss" onClick={() => (hasStarted.value = true)} />
    </div>
  );
}
