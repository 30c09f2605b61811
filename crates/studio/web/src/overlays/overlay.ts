import { computed } from "@preact/signals";
import type { ComponentType } from "preact";
import type { Object3D } from "three";
import type { Overlay as Request } from "../generated/protocol";
import { segmentsOf } from "../geometry/line";
import { drawings } from "../state/run";
import type { Pen } from "../view/pen";
import type { Crowd } from "../view/people/crowd";

/** Something that can be shown over the plan. Register it in ./index.ts. */
export interface Overlay {
  id: string;
  label: string;
  shortcut?: string;
  /** The drawing that the server is to send while it is shown. */
  request?: Request;
  /** Its part in WebGL. `update` is called before each picture. */
  create?(crowd: Crowd): { object: Object3D; update?(isShown: boolean): void };
  /** Its part on the sketch canvas. */
  paint?(pen: Pen): void;
  Legend?: ComponentType;
}

export const drawingOf = (request: Request) => computed(() => drawings.value[request]);

export function segmentsFrom(request: Request) {
  const drawing = drawingOf(request);
  return computed(() =>
    drawing.value?.kind === "lines" ? drawing.value.lines.flatMap((line) => segmentsOf(line)) : [],
  );
}
