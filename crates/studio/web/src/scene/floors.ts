// Floors, and what lies on or joins them.
import type { Edit, Floor, Scene } from "../generated/scene";
import { elementItem } from "./item";
import { ELEMENT_KINDS, listOf, type ElementKind, type Elements } from "./kinds";
import { removal } from "./removal";

/** In metres: what lies between floors that state no height. */
export const STOREY = 3;

export interface Level {
  id: string;
  /** Its place in the scene's list. */
  index: number;
  height: number;
}

/** From the lowest floor to the highest. */
export const levelsOf = (floors: Floor[]): Level[] =>
  floors
    .map(({ id, height }, index) => ({ id, index, height: height ?? STOREY * index }))
    .sort((a, b) => a.height - b.height);

/** The ids of the floors on which an element is shown. Those that have no place belong to none. */
export function floorsOf<K extends ElementKind>(kind: K, element: Elements[K], first: string): string[] {
  if (kind === "signal" || kind === "storyboard") return [];
  if (kind === "lift") return (element as Elements["lift"]).floors;
  if (kind !== "connection") return [("floor" in element && element.floor) || first];
  const { from, to } = element as Elements["connection"];
  return [from, to];
}

/** A floor on top of the others, with the outline of one of them. */
export function floorAbove(floors: Floor[], like: Floor): Floor {
  let number = floors.length;
  while (floors.some(({ id }) => id === `floor ${number}`)) number++;
  const height = (levelsOf(floors).at(-1)?.height ?? 0) + STOREY;
  return { id: `floor ${number}`, height, walkable: like.walkable };
}

/** The edits that remove a floor with all that is on it. A lift stays if it has two floors left to serve. */
export function floorRemoval(scene: Scene, id: string): Edit[] {
  const onIt = ELEMENT_KINDS.flatMap((kind) =>
    (listOf(scene, kind) ?? [])
      .filter((element) => floorsOf(kind, element, scene.floors[0].id).includes(id))
      .map((element) => elementItem(kind, element)),
  );
  const kept = (scene.lifts ?? []).filter((lift) => lift.floors.includes(id) && lift.floors.length > 2);
  const shortened = kept.map((lift) => ({ ...lift, floors: lift.floors.filter((other) => other !== id) }));
  // Later floors move up the list, which would lower those whose height follows from their place.
  const gone = scene.floors.findIndex((floor) => floor.id === id);
  const pinned = scene.floors.flatMap((floor, index) =>
    index > gone && floor.height == null ? [{ ...floor, height: STOREY * index }] : [],
  );
  return [
    ...removal(
      scene,
      onIt.filter((item) => !kept.some((lift) => lift === item.element)),
    ),
    ...shortened.map((lift) => ({ replace: { lift } }) as Edit),
    ...pinned.map((floor) => ({ replace: { floor } })),
    { remove: { kind: "floor", id } },
  ];
}
