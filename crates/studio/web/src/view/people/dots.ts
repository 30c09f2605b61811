import { Points } from "three";
import { ordered, ORDER } from "../gl/space";
import type { Crowd } from "./crowd";

const VERTEX = /* glsl */ `
  uniform float lift, smallest, pixelRatio;
  flat out vec3 colour;
  flat out float pixels;
  void main() {
    Person person = unpack();
    // From afar people are drawn larger than life, or they could not be seen.
    pixels = max(person.radius * 1.1 / pixelAt(person.at), smallest) * pixelRatio;
    colour = person.colour;
    gl_PointSize = 2.0 * pixels + 1.0;
    gl_Position = onPage(vec3(person.at, person.z + lift));
  }`;

const FRAGMENT = /* glsl */ `
  flat in vec3 colour;
  flat in float pixels;
  out vec4 paint;
  void main() {
    float fromCentre = length(gl_PointCoord - 0.5) * (2.0 * pixels + 1.0);
    paint = vec4(colour, clamp(pixels - fromCentre + 0.5, 0.0, 1.0));
  }`;

/** People from afar, at one vertex each. */
export function dots(crowd: Crowd) {
  const uniforms = { lift: { value: 0 }, smallest: { value: 2 }, pixelRatio: { value: 1 } };
  const material = crowd.material(VERTEX, FRAGMENT, { uniforms, depthTest: true });
  return { mesh: ordered(new Points(crowd.points, material), ORDER.people), ...uniforms };
}
