import { DataTexture, LinearFilter, RedFormat, ShaderMaterial } from "three";
import { RampKey } from "../ui/legend-keys";
import { FLAT, panel } from "../view/gl/shapes";
import { layer, ORDER } from "../view/gl/space";
import { ON_GROUND } from "../view/gl/stencil";
import { palette, rgb } from "../view/palette";
import { drawingOf, type Overlay } from "./overlay";

const drawing = drawingOf("density");
const grid = () => (drawing.value?.kind === "grid" ? drawing.value : undefined);

const VERTEX = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1);
  }`;

const FRAGMENT = /* glsl */ `
  uniform sampler2D cells;
  uniform vec3 ramp[5];
  varying vec2 place;
  void main() {
    float level = 4.0 * texture2D(cells, place).r;
    int band = min(3, int(level));
    gl_FragColor = vec4(mix(ramp[band], ramp[band + 1], level - float(band)), 0.85 * smoothstep(0.0, 0.5, level));
  }`;

function create() {
  let cells: DataTexture | undefined;
  const object = layer(() => {
    cells?.dispose();
    const { values, columns = 0, rows = 0, origin, cell = 1 } = grid() ?? {};
    if (!values?.length || !origin) return [];
    cells = new DataTexture(Uint8Array.from(values), columns, rows, RedFormat);
    Object.assign(cells, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
    const uniforms = { cells: { value: cells }, ramp: { value: palette.value.heat.flatMap(rgb) } };
    const material = new ShaderMaterial({
      ...FLAT,
      ...ON_GROUND,
      uniforms,
      vertexShader: VERTEX,
      fragmentShader: FRAGMENT,
    });
    return [panel(origin, columns * cell, rows * cell, material, ORDER.field)];
  });
  return { object };
}

function Legend() {
  const shown = grid();
  return shown ? (
    <RampKey title="Heat map" colours={palette.value.heat} max={shown.max} unit={shown.unit} />
  ) : null;
}

export const heat: Overlay = {
  id: "heat",
  label: "Heat map",
  shortcut: "Shift+H",
  request: "density",
  create,
  Legend,
};
