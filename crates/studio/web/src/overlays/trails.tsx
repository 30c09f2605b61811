// Each frame adds everyone's last stride to a picture of the ground, which fades with the time of the run.
import { computed } from "@preact/signals";
import * as Three from "three";
import { extentOf, grown, overlap } from "../geometry/bounds";
import { groundBounds } from "../state/items";
import { colourBy, floorIndex, watched } from "../state/view";
import { LineKey } from "../ui/legend-keys";
import { metresPerPixel } from "../view/camera";
import { FLAT, panel } from "../view/gl/shapes";
import { layer, ORDER, ordered, zero } from "../view/gl/space";
import { palette } from "../view/palette";
import type { Crowd } from "../view/people/crowd";
import type { Overlay } from "./overlay";

const TEXELS = 2048;
const HALF_LIFE_SECONDS = 8;
/** Ground up to this many metres across gets one picture, so its trails outlast panning. */
const WHOLE_GROUND = 150;

const VERTEX = /* glsl */ `
  uniform vec3 square;
  uniform float reach;
  flat out vec3 colour;
  void main() {
    Person person = unpack();
    vec2 along = normalize(person.to - person.from + 1e-9);
    vec2 at = mix(person.from, person.to, position.x + 0.5) + vec2(-along.y, along.x) * position.y * reach;
    colour = person.colour;
    gl_Position = vec4(2.0 * (at - square.xy) / square.z - 1.0, 0, 1);
    // Those on other floors leave no trail on this one.
    if (abs(person.z) > 0.3) gl_Position = vec4(2, 2, 2, 1);
  }`;
const FRAGMENT = "flat in vec3 colour; out vec4 paint; void main() { paint = vec4(colour, 1) * 0.5; }";

/** For colours that are already multiplied by their opacity. */
const OVER = {
  blending: Three.CustomBlending,
  blendSrc: Three.OneFactor,
  blendDst: Three.OneMinusSrcAlphaFactor,
};

function fader() {
  const kept = { value: 0 };
  const material = new Three.ShaderMaterial({
    ...FLAT,
    blending: Three.CustomBlending,
    blendSrc: Three.ZeroFactor,
    blendDst: Three.SrcAlphaFactor,
    uniforms: { kept },
    vertexShader: "void main() { gl_Position = vec4(position.xy, 0, 1); }",
    fragmentShader: "uniform float kept; void main() { gl_FragColor = vec4(kept); }",
  });
  return { kept, mesh: ordered(new Three.Mesh(new Three.PlaneGeometry(2, 2), material), 0) };
}

function create(crowd: Crowd) {
  const covered = computed(() => {
    const ground = groundBounds.value;
    return extentOf(ground) <= WHOLE_GROUND ? ground : overlap(grown(ground, 1), watched.value ?? ground);
  });
  const target = new Three.WebGLRenderTarget(TEXELS, TEXELS, {
    type: Three.HalfFloatType,
    depthBuffer: false,
  });
  const square = { value: [0, 0, 1] };
  const reach = { value: 0 };
  const material = crowd.material(VERTEX, FRAGMENT, { ...OVER, uniforms: { square, reach } });
  const strides = ordered(new Three.Mesh(crowd.instanced(new Three.PlaneGeometry(1, 2)), material), 0);
  const fade = fader();
  const object = layer(() => {
    const side = Math.max(1, extentOf(covered.value));
    return [
      panel(
        covered.value.min,
        side,
        side,
        new Three.MeshBasicMaterial({ ...FLAT, ...OVER, map: target.texture }),
        ORDER.field + 0.5,
      ),
    ];
  });
  let drawn = { subject: "", stamp: 0, fadedAt: 0 };

  function update(isShown: boolean) {
    if (!isShown || !crowd.frame) return void (drawn.subject = "");
    const { min } = covered.value;
    square.value = [min[0] - zero.value[0], min[1] - zero.value[1], Math.max(1, extentOf(covered.value))];
    // Thinner than a texel or a pixel, a trail would break up.
    reach.value = Math.max(0.03, (0.7 * extentOf(covered.value)) / TEXELS, 0.7 * metresPerPixel.value);
    const { time, epoch } = crowd.frame;
    const subject = [square.value, epoch, colourBy.value, floorIndex.value].join();
    const isFresh = subject !== drawn.subject;
    // Fading touches every texel, so it waits until there is enough to see.
    const fades = isFresh || time - drawn.fadedAt >= 0.5;
    fade.kept.value = isFresh ? 0 : 0.5 ** ((time - drawn.fadedAt) / HALF_LIFE_SECONDS);
    if (fades) crowd.drawInto(target, fade.mesh);
    if (crowd.stamp !== drawn.stamp) crowd.drawInto(target, strides);
    drawn = { subject, stamp: crowd.stamp, fadedAt: fades ? time : drawn.fadedAt };
  }
  return { object, update };
}

export const trails: Overlay = {
  id: "trails",
  label: "Trails",
  shortcut: "Shift+T",
  create,
  Legend: () => (
    <LineKey
      colour={palette.value.categories[0] ?? ""}
      text={`Trails fade by half in ${HALF_LIFE_SECONDS} s`}
    />
  ),
};
