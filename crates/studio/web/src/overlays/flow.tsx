// The flow from the sources to the exits, from its field to its signs.
import { computed } from "@preact/signals";
import { DataTexture, RedFormat, ShaderMaterial } from "three";
import type { Drawing, Overlay as Request } from "../generated/protocol";
import { segmentsOf } from "../geometry/line";
import { add, scale } from "../geometry/point";
import { LineKey } from "../ui/legend-keys";
import { metresPerPixel, toPixel } from "../view/camera";
import { FLAT, hairlines, panel, strokes } from "../view/gl/shapes";
import { layer, ORDER } from "../view/gl/space";
import { ON_GROUND } from "../view/gl/stencil";
import { palette, rgb } from "../view/palette";
import { drawingOf, segmentsFrom, type Overlay } from "./overlay";

function drawn<K extends Drawing["kind"]>(request: Request, kind: K) {
  const drawing = drawingOf(request);
  return computed(() =>
    drawing.value?.kind === kind ? (drawing.value as Extract<Drawing, { kind: K }>) : undefined,
  );
}

const grid = drawn("flow_field", "grid");
const lines = segmentsFrom("flowlines");
const graph = drawn("reeb_graph", "graph");
const routes = drawn("flow_routes", "bands");
const signs = drawn("signs", "signs");
export const cut = drawn("minimum_cut", "cut");

const VERTEX = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1);
  }`;

// Every other band is darker, so that the contours show.
const FRAGMENT = /* glsl */ `
  uniform sampler2D cells;
  uniform vec3 ends[2];
  varying vec2 place;
  void main() {
    float value = 255.0 * texture2D(cells, place).r;
    float band = min(floor((value - 0.5) / 254.0 * 20.0), 19.0);
    float opacity = value < 0.5 ? 0.0 : 0.24 + 0.1 * mod(band, 2.0);
    gl_FragColor = vec4(mix(ends[0], ends[1], band / 19.0), opacity);
  }`;

function createField() {
  let cells: DataTexture | undefined;
  const object = layer(() => {
    cells?.dispose();
    if (!grid.value?.values.length) return [];
    const [{ values, columns, rows, origin, cell }, { kinds }] = [grid.value, palette.value];
    cells = new DataTexture(Uint8Array.from(values), columns, rows, RedFormat);
    cells.needsUpdate = true;
    const material = new ShaderMaterial({
      ...FLAT,
      ...ON_GROUND,
      uniforms: { cells: { value: cells }, ends: { value: [kinds.entrance, kinds.exit].flatMap(rgb) } },
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
    });
    return [panel(origin, columns * cell, rows * cell, material, ORDER.field)];
  });
  return { object };
}

const field: Overlay = {
  id: "flow-field",
  label: "Harmonic field",
  request: "flow_field",
  create: createField,
  Legend: () => (
    <div>
      <LineKey colour={palette.value.kinds.entrance} text="Field at the sources" />
      <LineKey colour={palette.value.kinds.exit} text="Field at the exits" />
    </div>
  ),
};

const flowlines: Overlay = {
  id: "flowlines",
  label: "Flowlines",
  request: "flowlines",
  create: () => ({
    object: layer(() => [
      hairlines([{ segments: lines.value }], palette.value.kinds.flow_line, ORDER.lines, 0.6),
    ]),
  }),
  Legend: () => <LineKey colour={palette.value.kinds.flow_line} text="Flowlines" />,
};

function buildGraph() {
  const [{ nodes = [], edges = [] } = {}, { ink }] = [graph.value, palette.value];
  // A segment of no length is drawn as a dot.
  const dots = nodes.flatMap((node) => segmentsOf([node, add(node, [0.001, 0])]));
  return [strokes(edges, ink, 1.25, ORDER.lines, 0.7), strokes(dots, ink, 5, ORDER.lines + 0.1)];
}

const reebGraph: Overlay = {
  id: "reeb-graph",
  label: "Reeb graph",
  request: "reeb_graph",
  create: () => ({ object: layer(buildGraph) }),
  Legend: () => <LineKey colour={palette.value.ink} text="Reeb graph" />,
};

function buildRoutes() {
  const [{ bands = [] } = {}, { categories }] = [routes.value, palette.value];
  const widest = Math.max(...bands.map(({ width }) => width));
  return bands.map(({ points, width, route }) => {
    const colour = categories[route % categories.length] ?? "";
    return strokes(segmentsOf(points), colour, 1.5 + (4 * width) / widest, ORDER.lines + 0.2, 0.8);
  });
}

const flowRoutes: Overlay = {
  id: "flow-routes",
  label: "Flow routes",
  request: "flow_routes",
  create: () => ({ object: layer(buildRoutes) }),
  Legend: () => <LineKey colour={palette.value.categories[0] ?? ""} text="Routes, thicker for more flow" />,
};

const minimumCut: Overlay = {
  id: "minimum-cut",
  label: "Minimum cut",
  shortcut: "Shift+C",
  request: "minimum_cut",
  paint(pen) {
    const [{ openings = [] } = {}, { danger: colour, paper }] = [cut.value, palette.value];
    for (const { points } of openings) {
      pen.line(points, { colour: paper, width: 8, opacity: 0.8 });
      pen.line(points, { colour, width: 4 });
    }
    for (const { middle, width } of openings) {
      const { x, y } = toPixel(middle);
      pen.label(`${width.toFixed(1)} m`, { x: x + 30, y: y - 14 }, colour);
    }
  },
  Legend: () => (
    <LineKey
      colour={palette.value.danger}
      text={`Minimum cut${cut.value ? `, ${cut.value.capacity.toFixed(1)} m` : ""}`}
    />
  ),
};

const exitSigns: Overlay = {
  id: "signs",
  label: "Signs",
  request: "signs",
  paint(pen) {
    const [{ kinds, paper }, pixel] = [palette.value, metresPerPixel.value];
    for (const { at, towards } of signs.value?.signs ?? []) {
      const offset = (ahead: number, left: number) =>
        add(at, add(scale(towards, ahead * pixel), scale([-towards[1], towards[0]], left * pixel)));
      pen.dot(at, 8, { colour: paper, width: 1.5 }, kinds.exit);
      pen.line([offset(-4, 0), offset(4, 0)], { colour: paper, width: 1.75 });
      pen.line([offset(1, 3.5), offset(4.5, 0), offset(1, -3.5)], { colour: paper, width: 1.75 });
    }
  },
  Legend: () => <LineKey colour={palette.value.kinds.exit} text="Where signs belong" />,
};

export const FLOW_OVERLAYS = [field, flowlines, reebGraph, flowRoutes, minimumCut, exitSigns];
