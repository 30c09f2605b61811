import * as Three from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { ordered, ORDER } from "../gl/space";
import type { Crowd } from "./crowd";

/** `limb` holds the height of the joint, the way that it swings, and how much lighter it is than the body. */
function part(geometry: Three.BufferGeometry, limb: [number, number, number]) {
  const values = Array.from({ length: geometry.getAttribute("position").count }, () => limb).flat();
  return geometry.deleteAttribute("uv").setAttribute("limb", new Three.Float32BufferAttribute(values, 3));
}

const post = (top: number, foot: number, length: number, sides: number, isOpen = true) =>
  new Three.CylinderGeometry(top, foot, length, sides, 1, isOpen).rotateX(Math.PI / 2);

/** An adult of 1.7 m who faces along x. */
const model = () =>
  mergeGeometries([
    part(new Three.SphereGeometry(0.125, 7, 5).rotateX(Math.PI / 2).translate(0.01, 0, 1.58), [0, 0, 0.4]),
    part(post(0.2, 0.16, 0.62, 6, false).scale(0.62, 1, 1).translate(0, 0, 1.12), [0, 0, 0]),
    ...[-1, 1].flatMap((side) => [
      part(post(0.085, 0.055, 0.86, 4).translate(0, 0.08 * side, 0.43), [0.86, side, -0.35]),
      part(post(0.055, 0.04, 0.58, 4).translate(0, 0.22 * side, 1.11), [1.4, -0.8 * side, -0.08]),
    ]),
  ]);

const VERTEX = /* glsl */ `
  in vec3 normal, limb;
  uniform float rise;
  out vec3 colour;
  void main() {
    Person person = unpack();
    // Two paces cover 1.4 m, so feet keep time with the ground.
    float swing = limb.y * 0.48 * min(person.speed, 1.1) * sin(person.walked * TURN / 1.4);
    vec3 point = position - vec3(0, 0, limb.x);
    point.xz = mat2(cos(swing), sin(swing), -sin(swing), cos(swing)) * point.xz;
    point.z = (point.z + limb.x) * rise * (0.93 + 0.012 * float(person.tag * 7u % 11u));
    mat2 turn = mat2(person.facing, -person.facing.y, person.facing.x);
    float girth = max(sqrt(person.radius / 0.16), 9.0 * pixelAt(person.at));
    float light = 0.82 + 0.26 * dot(vec3(turn * normal.xy, normal.z), vec3(-0.55, -0.45, 0.7));
    colour = light * mix(person.colour, vec3(step(0.0, limb.z)), abs(limb.z));
    gl_Position = onPage(vec3(person.at + turn * point.xy * girth, person.z + point.z));
  }`;

export function figures(crowd: Crowd) {
  const uniforms = { rise: { value: 1 } };
  const fragment = "in vec3 colour; out vec4 paint; void main() { paint = vec4(colour, 1); }";
  const material = crowd.material(VERTEX, fragment, {
    uniforms,
    depthTest: true,
    depthWrite: true,
    side: Three.FrontSide,
  });
  return { mesh: ordered(new Three.Mesh(crowd.instanced(model()), material), ORDER.people + 1), ...uniforms };
}
