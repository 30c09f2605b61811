// The cars of lifts: boxes in their shafts, and a tint on the plan while one stands open there.
import { computed, effect } from "@preact/signals";
import { polygonsOf } from "../../geometry/shape";
import { drawnHeight, level } from "../../state/floors";
import { clock, scene } from "../../state/run";
import { rise } from "../camera";
import { isStacked } from "../floors";
import { Triangles } from "../gl/shapes";
import { layer, ORDER, redraw } from "../gl/space";
import { palette, rgb } from "../palette";

/** In metres. */
export const CAR_HEIGHT = 2.3;

const lifts = computed(() => scene.value?.lifts);

export function carLayer() {
  const group = layer(() =>
    (lifts.value ?? []).map(({ shape }) => {
      const [triangles, colour] = [new Triangles(), rgb(palette.value.kinds.lift)];
      for (const polygon of polygonsOf(shape)) {
        triangles.sheet(polygon, 0.01, colour, 0.35);
        if (isStacked.value) triangles.block(polygon, 0, CAR_HEIGHT, colour, colour, 0.3);
      }
      return isStacked.value
        ? triangles.mesh(ORDER.glass, { depthTest: true })
        : triangles.mesh(ORDER.marks, {});
    }),
  );
  // As text, so that nothing is drawn again while the cars stand still.
  const cars = computed(() => JSON.stringify(clock.value?.lift_cars));
  effect(() => void (cars.value && redraw()));
  /** To be called before each picture. */
  const place = () =>
    group.children.forEach((mesh, index) => {
      const { height = 0, is_open = false } = clock.value?.lift_cars[index] ?? {};
      mesh.visible = isStacked.value || (is_open && Math.abs(height - (level.value?.height ?? 0)) < 0.01);
      mesh.position.z = rise.value * drawnHeight(height);
      mesh.scale.z = Math.max(1e-3, rise.value);
    });
  return { group, place };
}
