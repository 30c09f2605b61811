import type { Shape } from "../generated/scene";
import type { Point } from "./point";
import type { Polygon } from "./polygon";
import { segmentsOf } from "./line";

/** The polygons of a ring or of well-known text. The server has checked the text, so this only reads it. */
export function polygonsOf(shape: Shape | null | undefined): Polygon[] {
  if (!shape) return [];
  return typeof shape === "string" ? readText(shape) : [[opened(shape)]];
}

/** A ring where one will do, and well-known text otherwise. */
export function shapeOf(polygons: Polygon[]): Shape {
  const rings = polygons.flat();
  if (rings.length === 1 && rings[0]) return rings[0];
  const list = (points: Point[]) => `(${points.map((point) => point.join(" ")).join(", ")})`;
  const body = (polygon: Polygon) =>
    `(${polygon.map((ring) => list([...ring, ...ring.slice(0, 1)])).join(", ")})`;
  const isWall = (polygon: Polygon) => (polygon[0]?.length ?? 0) < 3;
  if (!polygons.some(isWall)) return `MULTIPOLYGON (${polygons.map(body).join(", ")})`;
  const parts = polygons.map((part) =>
    isWall(part) ? `LINESTRING ${list(part[0] ?? [])}` : `POLYGON ${body(part)}`,
  );
  return `GEOMETRYCOLLECTION (${parts.join(", ")})`;
}

function opened(ring: Point[]): Point[] {
  const [first, last] = [ring[0], ring.at(-1)];
  return ring.length > 1 && first?.[0] === last?.[0] && first?.[1] === last?.[1] ? ring.slice(0, -1) : ring;
}

function readText(text: string): Polygon[] {
  const polygons: Polygon[] = [];
  let kind = "";
  // A ring after two opening brackets starts a polygon; after one, it is a hole.
  const parts = /(polygon|linestring|point)|(\(\s*)?\(([-+.\de\s,]+)\)/gi;
  for (const [, word, startsPolygon, numbers] of text.matchAll(parts)) {
    if (word) kind = word.toLowerCase();
    if (!numbers) continue;
    const points = numbers.split(",").map((pair): Point => {
      const [x, y] = pair.trim().split(/\s+/);
      return [Number(x), Number(y)];
    });
    if (kind === "linestring") for (const segment of segmentsOf(points)) polygons.push([segment]);
    else if (kind === "polygon" && startsPolygon) polygons.push([opened(points)]);
    else if (kind === "polygon") polygons.at(-1)?.push(opened(points));
  }
  return polygons;
}
