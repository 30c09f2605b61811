import clipping from "polygon-clipping";
import { band, simplified } from "./line";
import { tidy, type Point } from "./point";
import type { Polygon } from "./polygon";

/** The ground that a round brush covers along a stroke. */
export function brushed(stroke: Point[], width: number): Polygon[] {
  const pieces = band(simplified(stroke, width / 10), width).map((ring) => [ring.map(tidy)]);
  try {
    return clipping
      .union(pieces)
      .map((polygon) =>
        polygon.map((ring) =>
          simplified(ring, width / 50)
            .slice(0, -1)
            .map(tidy),
        ),
      )
      .map((polygon) => polygon.filter((ring) => ring.length > 2));
  } catch {
    // The library gives up on some nearly coincident edges. The engine takes overlapping pieces too.
    return pieces;
  }
}
