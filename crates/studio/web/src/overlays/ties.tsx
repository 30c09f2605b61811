// A line between companions. Its ends are people of the frame, so it moves with them between frames.
import * as Three from "three";
import type { Frame } from "../link/frame";
import { scene } from "../state/run";
import { LineKey } from "../ui/legend-keys";
import { ORDER, ordered } from "../view/gl/space";
import { palette, rgb } from "../view/palette";
import type { Crowd } from "../view/people/crowd";
import type { Overlay } from "./overlay";

/** Two ends, each a person's two words and their height. */
const WORDS_A_TIE = 6;

const VERTEX = /* glsl */ `
  in uvec3 one, other;
  void main() {
    Person from = unpackOne(one.xy, int(one.z)), to = unpackOne(other.xy, int(other.z));
    vec2 along = normalize(to.at - from.at + 1e-6);
    vec3 at = mix(vec3(from.at, from.z), vec3(to.at, to.z), position.x + 0.5);
    float reach = max(0.035, 0.7 * pixelAt(at.xy));
    gl_Position = onPage(at + vec3(vec2(-along.y, along.x) * position.y * reach, 0.015 * min(stack.y, 1.0)));
  }`;
const FRAGMENT = "uniform vec3 ink; out vec4 paint; void main() { paint = vec4(ink, 0.7); }";

function create(crowd: Crowd) {
  const strip = new Three.PlaneGeometry(1, 2);
  const geometry = new Three.InstancedBufferGeometry()
    .setIndex(strip.index)
    .setAttribute("position", strip.getAttribute("position"));
  const ink = { value: [0, 0, 0] };
  const material = crowd.material(VERTEX, FRAGMENT, { uniforms: { ink }, depthTest: true });
  let ends = makeRoom(WORDS_A_TIE);
  let drawn: Frame | null = null;
  geometry.instanceCount = 0;

  function makeRoom(words: number) {
    const buffer = new Three.InstancedInterleavedBuffer(new Uint32Array(words), WORDS_A_TIE);
    buffer.setUsage(Three.DynamicDrawUsage);
    geometry.dispose();
    geometry.setAttribute("one", new Three.InterleavedBufferAttribute(buffer, 3, 0));
    geometry.setAttribute("other", new Three.InterleavedBufferAttribute(buffer, 3, 3));
    return buffer;
  }

  function update(isShown: boolean) {
    ink.value = rgb(palette.value.ink);
    if (!isShown || !crowd.frame || crowd.frame === drawn) return;
    const { ties } = (drawn = crowd.frame);
    geometry.instanceCount = ties.length / WORDS_A_TIE;
    if (ties.length === 0) return;
    if (ties.length > ends.array.length) ends = makeRoom(2 * ties.length);
    ends.array.set(ties);
    ends.clearUpdateRanges();
    ends.addUpdateRange(0, ties.length);
    ends.needsUpdate = true;
  }
  return { object: ordered(new Three.Mesh(geometry, material), ORDER.people - 0.5), update };
}

function Legend() {
  const { crowds = [], entrances = [] } = scene.value ?? {};
  const hasGroups = [...crowds, ...entrances].some(({ groups }) => groups != null);
  return hasGroups ? <LineKey colour={palette.value.ink} text="Companions" /> : null;
}

export const ties: Overlay = { id: "ties", label: "Ties of groups", create, Legend };
