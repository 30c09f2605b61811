import { batch } from "@preact/signals";
import type { Refused, SceneState, ServerMessage } from "../generated/protocol";
import { sharing } from "../scene/equal";
import { spread } from "../state/floors";
import { notify } from "../state/notices";
import { clearProbe, probeAnswer, probeChoices, probeQuery } from "../state/probe";
import * as run from "../state/run";
import { select } from "../state/selection";
import { floorIndex, hiddenStoryboards } from "../state/view";

/** Shows why a request was refused. Says whether it was carried out. */
export function reported(refused: Refused | null, isOfFile = false): boolean {
  const [first, ...others] = refused?.faults ?? [];
  if (first) {
    const more = others.length > 2 ? `…and ${others.length - 2} more.` : "";
    const lines = [
      isOfFile && first.place && `At ${first.place}`,
      first.help,
      ...others.slice(0, 2).map((fault) => fault.message),
      more,
    ];
    notify("error", first.message.replaceAll("`", ""), lines.filter(Boolean).join("\n"));
  }
  return !refused;
}

function receiveScene({ opening, scene, marks, profiles }: SceneState) {
  if (opening !== run.opening.value) {
    select();
    clearProbe();
    probeChoices.value = {};
    spread.value = 1;
    floorIndex.value = 0;
    hiddenStoryboards.value = new Set();
    run.drawings.value = {};
  }
  // The probe knows floors by their places in the list.
  if (scene.floors.length < (run.scene.value?.floors.length ?? 0)) clearProbe();
  floorIndex.value = Math.min(floorIndex.value, scene.floors.length - 1);
  run.scene.value = sharing(run.scene.value, scene);
  run.opening.value = opening;
  run.marks.value = marks;
  run.typicalPeople.value = profiles;
}

export function receive(message: ServerMessage) {
  switch (message.type) {
    case "hello":
      // A new socket follows nobody.
      run.person.value = null;
      return void (run.gallery.value = message.gallery);
    case "scene":
      return batch(() => receiveScene(message));
    case "document":
      return void (run.work.value = sharing(run.work.value, message));
    case "clock":
      return void (run.clock.value = message);
    case "legend":
      return void (run.legend.value = message);
    case "figures":
      return void (run.figures.value = message);
    case "probe":
      return void (probeAnswer.value = probeQuery.value ? message : null);
    case "overlay":
      if (message.floor !== floorIndex.value) return;
      return void (run.drawings.value = { ...run.drawings.value, [message.overlay]: message.drawing });
    case "person":
      return void (run.person.value = message.person);
    case "saved":
      return notify("info", `Saved ${message.file}`);
    case "notice":
      return notify(message.level, message.message);
    case "refused":
      return void reported(message);
  }
}
