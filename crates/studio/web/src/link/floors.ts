// Changes to the floors. They hold from the start of the run, since a building does not grow while it is walked.
import type { Floor } from "../generated/scene";
import { floorAbove, floorRemoval } from "../scene/floors";
import { levelOf } from "../state/floors";
import { floor } from "../state/items";
import { ask } from "../state/question";
import { gauges, scene } from "../state/run";
import { floorIndex } from "../state/view";
import { goToFloor } from "../view/floors";
import { edit, setGauges, submit } from "./edits";

const fromStart = { fromStart: true };

export const freshFloor = () =>
  scene.value && floor.value ? floorAbove(scene.value.floors, floor.value) : undefined;

export async function addFloor() {
  const added = freshFloor();
  if (added && (await edit("Add floor", [{ add: { floor: added } }], fromStart)))
    goToFloor(levelOf(added.id));
}

/** At the present, since edits that were made during the run know it by its old name. */
export const renameFloor = ({ id }: Floor, to: string) =>
  edit("Rename floor", [{ rename: { kind: "floor", id, to } }]);

export const setFloorHeight = (old: Floor, height: number | undefined) =>
  edit("Change height", [{ replace: { floor: { ...old, height } } }], fromStart);

export async function removeFloor({ id }: Floor) {
  const index = floorIndex.value;
  const { choice } = await ask({
    title: `Remove ${id}?`,
    text: "All that is on it goes too, and the stairs that lead to it. Undo brings them back. The run starts again.",
    choices: ["Remove", "Cancel"],
    danger: "Remove",
  });
  if (choice !== "Remove" || !scene.value) return;
  // A floor cannot go from under people, nor from under the edits that were made on it.
  if (!(await submit({ type: "restart" }))) return;
  if (!(await edit("Remove floor", floorRemoval(scene.value, id), fromStart))) return;
  // Gauges know their floor by its place in the list.
  if (gauges.value.every((gauge) => gauge.floor < index)) return;
  const others = gauges.value.filter((gauge) => gauge.floor !== index);
  await setGauges(others.map((gauge) => ({ ...gauge, floor: gauge.floor - Number(gauge.floor > index) })));
}
