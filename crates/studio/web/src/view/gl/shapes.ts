// Turns polygons and lines into things that WebGL draws, one draw call each.
import * as Three from "three";
import { segmentsOf, type Segment } from "../../geometry/line";
import { add, direction, scale, type Point } from "../../geometry/point";
import { signedArea, type Polygon } from "../../geometry/polygon";
import { rgb, type Rgb } from "../palette";
import { ordered, pixelAngle, zero } from "./space";
import { AS_SHADOW } from "./stencil";

export const FLAT = {
  transparent: true,
  depthTest: false,
  depthWrite: false,
  side: Three.DoubleSide,
  forceSinglePass: true,
};

/** The offset lets the lines along roofs win the depth test. */
export const SOLID = {
  depthTest: true,
  depthWrite: true,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
};

export const edgesOf = (polygons: Polygon[]) =>
  polygons.flatMap((rings) => rings.flatMap((ring) => segmentsOf(ring, true)));

const triangulations = new WeakMap<Polygon, number[]>();

export function trianglesOf(polygon: Polygon): number[] {
  let indices = triangulations.get(polygon);
  if (!indices) {
    const [outer = [], ...holes] = polygon.map((ring) => ring.map(([x, y]) => new Three.Vector2(x, y)));
    indices = outer.length < 3 ? [] : Three.ShapeUtils.triangulateShape(outer, holes).flat();
    triangulations.set(polygon, indices);
  }
  return indices;
}

export class Triangles {
  private positions: number[] = [];
  private colours: number[] = [];
  private zero = zero.value;

  corner([x, y]: readonly [number, number], z: number, [red, green, blue]: Rgb, opacity = 1) {
    this.positions.push(x - this.zero[0], y - this.zero[1], z);
    this.colours.push(red, green, blue, opacity);
  }

  sheet(polygon: Polygon, z: number, colour: Rgb, opacity = 1) {
    const points = polygon.flat();
    for (const index of trianglesOf(polygon)) this.corner(points[index] ?? [0, 0], z, colour, opacity);
  }

  /** Lit from the west, and darker at the foot, which grounds it. */
  walls(polygon: Polygon, foot: number, top: number, colour: Rgb, opacity = 1) {
    polygon.forEach((ring, index) => {
      const outward = signedArea(ring) > 0 === (index === 0) ? 1 : -1;
      for (const [a, b] of segmentsOf(ring, true)) {
        const [x, y] = direction(a, b);
        const light = 0.89 + 0.13 * outward * (0.35 * x - 0.94 * y);
        const [low, high] = [0.86 * light, light].map((share) => colour.map((part) => part * share)) as [
          Rgb,
          Rgb,
        ];
        for (const [point, isTop] of [
          [a, false],
          [b, false],
          [b, true],
          [a, false],
          [b, true],
          [a, true],
        ] as const) {
          this.corner(point, isTop ? top : foot, isTop ? high : low, opacity);
        }
      }
    });
  }

  block(polygon: Polygon, foot: number, top: number, roof: Rgb, facade: Rgb, opacity = 1) {
    this.walls(polygon, foot, top, facade, opacity);
    this.sheet(polygon, top, roof, opacity);
  }

  /** A flat face of four corners, each with its height. */
  face(corners: [Point, number][], colour: Rgb, opacity = 1) {
    for (const [point, z] of [0, 1, 2, 0, 2, 3].flatMap((index) => corners.slice(index, index + 1)))
      this.corner(point, z, colour, opacity);
  }

  mesh(order: number, material: Three.MeshBasicMaterialParameters) {
    const geometry = new Three.BufferGeometry()
      .setAttribute("position", new Three.Float32BufferAttribute(this.positions, 3))
      .setAttribute("color", new Three.Float32BufferAttribute(this.colours, 4));
    return ordered(
      new Three.Mesh(geometry, new Three.MeshBasicMaterial({ ...FLAT, vertexColors: true, ...material })),
      order,
    );
  }
}

export interface Patch {
  polygons: Polygon[];
  colour: string;
  opacity?: number;
}

export function fills(patches: Patch[], order: number, material: Three.MeshBasicMaterialParameters = {}) {
  const triangles = new Triangles();
  for (const { polygons, colour, opacity } of patches) {
    const paint = rgb(colour);
    for (const polygon of polygons) triangles.sheet(polygon, 0, paint, opacity);
  }
  return triangles.mesh(order, material);
}

export interface Block {
  polygon: Polygon;
  height: number;
}

export function blocks(all: Block[], roof: string, facade: string, order: number) {
  const triangles = new Triangles();
  const [top, side] = [rgb(roof), rgb(facade)];
  for (const { polygon, height } of all) triangles.block(polygon, 0, height, top, side);
  return triangles.mesh(order, SOLID);
}

/** Where the sun in the west throws the shadow of each metre of height. */
const SHADOW: Point = [0.5, -0.12];

export function shadows(all: Block[], opacity: number, order: number) {
  const triangles = new Triangles();
  for (const { polygon, height } of all) {
    const cast = (point: Point) => add(point, scale(SHADOW, height));
    for (const [a, b] of edgesOf([polygon])) {
      for (const point of [a, b, cast(b), a, cast(b), cast(a)])
        triangles.corner(point, 0, [0.05, 0.07, 0.15], opacity);
    }
  }
  return triangles.mesh(order, AS_SHADOW);
}

/** The sides of the ground, as of a model on a table. */
export function skirts(polygons: Polygon[], depth: number, colour: string, order: number) {
  const triangles = new Triangles();
  for (const polygon of polygons) triangles.walls(polygon, -depth, 0, rgb(colour));
  return triangles.mesh(order, {});
}

/** The thinnest lines, which are cheap enough for a whole city. Those with a height are hidden by what is in front. */
export function hairlines(
  sets: { segments: Segment[]; height?: number }[],
  colour: string,
  order: number,
  opacity = 1,
) {
  const [x, y] = zero.value;
  const positions: number[] = [];
  for (const { segments, height = 0 } of sets) {
    for (const [a, b] of segments) positions.push(a[0] - x, a[1] - y, height, b[0] - x, b[1] - y, height);
  }
  const geometry = new Three.BufferGeometry().setAttribute(
    "position",
    new Three.Float32BufferAttribute(positions, 3),
  );
  const depthTest = sets.some(({ height }) => height);
  return ordered(
    new Three.LineSegments(
      geometry,
      new Three.LineBasicMaterial({ ...FLAT, depthTest, color: colour, opacity }),
    ),
    order,
  );
}

const STROKE_VERTEX = /* glsl */ `
  attribute vec4 ends;
  uniform float pixels, pixelAngle;
  void main() {
    vec2 at = mix(ends.xy, ends.zw, position.x);
    vec2 along = normalize(ends.zw - ends.xy + 1e-9);
    float reach = 0.5 * pixels * pixelAngle * abs((modelViewMatrix * vec4(at, 0, 1)).z);
    at += reach * (vec2(-along.y, along.x) * position.y + along * (position.x - 0.5));
    gl_Position = projectionMatrix * modelViewMatrix * vec4(at, 0, 1);
  }`;

/** Lines on the ground whose width is in pixels. */
export function strokes(segments: Segment[], colour: string, pixels: number, order: number, opacity = 1) {
  const [x, y] = zero.value;
  const ends = Float32Array.from(segments.flatMap(([a, b]) => [a[0] - x, a[1] - y, b[0] - x, b[1] - y]));
  const geometry = new Three.InstancedBufferGeometry()
    .setAttribute("position", new Three.Float32BufferAttribute([0, -1, 0, 1, -1, 0, 1, 1, 0, 0, 1, 0], 3))
    .setAttribute("ends", new Three.InstancedBufferAttribute(ends, 4))
    .setIndex([0, 1, 2, 0, 2, 3]);
  geometry.instanceCount = segments.length;
  const material = new Three.ShaderMaterial({
    ...FLAT,
    uniforms: { pixelAngle, pixels: { value: pixels }, colour: { value: [...rgb(colour), opacity] } },
    vertexShader: STROKE_VERTEX,
    fragmentShader: "uniform vec4 colour; void main() { gl_FragColor = colour; }",
  });
  return ordered(new Three.Mesh(geometry, material), order);
}

/** A rectangle of the plan for a texture. */
export function panel(
  [left, bottom]: readonly [number, number],
  width: number,
  height: number,
  material: Three.Material,
  order: number,
) {
  const mesh = new Three.Mesh(new Three.PlaneGeometry(width, height), material);
  mesh.position.set(left + width / 2 - zero.value[0], bottom + height / 2 - zero.value[1], 0);
  return ordered(mesh, order);
}
