import { Mesh, PlaneGeometry } from "three";
import { ordered, ORDER } from "../gl/space";
import type { Crowd } from "./crowd";

const VERTEX = /* glsl */ `
  out vec2 within;
  flat out vec3 colour;
  flat out float pixels;
  void main() {
    Person person = unpack();
    float pixel = pixelAt(person.at);
    pixels = max(person.radius * 1.1 / pixel, 2.9);
    within = position.xy * (1.0 + 1.0 / pixels);
    colour = person.colour;
    vec2 offset = (person.facing * within.x + vec2(-person.facing.y, person.facing.x) * within.y) * pixels * pixel;
    gl_Position = onPage(vec3(person.at + offset, person.z + 0.02 * min(stack.y, 1.0)));
  }`;

const FRAGMENT = /* glsl */ `
  uniform float isShadow;
  in vec2 within;
  flat in vec3 colour;
  flat in float pixels;
  out vec4 paint;
  void main() {
    float inside = (1.0 - length(within)) * pixels;
    vec3 body = colour * mix(1.0, 0.72, clamp(1.6 - inside, 0.0, 1.0) * smoothstep(2.5, 5.0, pixels));
    // A pale spot shows which way they face, once there is room for it.
    float spot = clamp((0.3 - distance(within, vec2(0.38, 0))) * pixels + 0.5, 0.0, 1.0) * smoothstep(4.0, 6.5, pixels);
    paint = vec4(mix(body, vec3(1), 0.8 * spot), clamp(inside + 0.5, 0.0, 1.0));
    if (isShadow > 0.0) paint = vec4(0, 0, 0, 0.25 * smoothstep(1.1, 0.3, length(within)));
  }`;

/** People from above, and the shadows of figures. */
export function discs(crowd: Crowd) {
  const uniforms = { isShadow: { value: 0 } };
  const material = crowd.material(VERTEX, FRAGMENT, { uniforms, depthTest: true });
  return {
    mesh: ordered(new Mesh(crowd.instanced(new PlaneGeometry(2, 2)), material), ORDER.people),
    ...uniforms,
  };
}
