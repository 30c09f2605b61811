// What all that WebGL draws has in common.
import { computed, effect, signal } from "@preact/signals";
import { Group, Mesh, type Object3D } from "three";
import { centreOf } from "../../geometry/bounds";
import { groundBounds } from "../../state/items";

const kilometre = (axis: 0 | 1) =>
  computed(() => Math.round(centreOf(groundBounds.value)[axis] / 1000) * 1000);
const [east, north] = [kilometre(0), kilometre(1)];

/** The GPU's zero. Map coordinates run to millions of metres, which is too many for its 32 bits. */
export const zero = computed(() => [east.value, north.value] as const);

/** Flat things are painted in this order, without a depth test. */
export const ORDER = {
  below: 0.5,
  slab: 1,
  ground: 2,
  regions: 4,
  field: 6,
  solids: 7,
  picture: 7.5,
  flights: 9,
  marks: 10,
  lines: 13,
  raised: 15,
  people: 16,
  glass: 18,
  above: 20,
};

/** The metres that a pixel covers for each metre from the camera. */
export const pixelAngle = { value: 0.001 };

export const revision = signal(0);
export const redraw = () => void (revision.value = revision.peek() + 1);

export function ordered<T extends Object3D>(object: T, order: number): T {
  // Shaders place many of the vertices, so three.js cannot know what is in view.
  object.frustumCulled = false;
  object.renderOrder = order;
  return object;
}

/** A group that is built again whenever a signal that `build` reads changes. */
export function layer(build: () => Object3D[]): Group {
  const group = new Group();
  effect(() => {
    const objects = build();
    for (const object of objects) group.add(object);
    redraw();
    return () => {
      // Materials are left to the collector: disposing of the last would have its shader compiled again.
      for (const object of objects) (object as Partial<Mesh>).geometry?.dispose();
      group.clear();
    };
  });
  return group;
}
