import { computed } from "@preact/signals";
import { boundsOf, extentOf, meet } from "../../geometry/bounds";
import { plank, segmentsOf } from "../../geometry/line";
import { container, insidePoint, type Polygon } from "../../geometry/polygon";
import { heightOf } from "../../scene/heights";
import { elementOf } from "../../scene/item";
import { level } from "../../state/floors";
import { groundBounds, isDormant, itemsOf } from "../../state/items";
import { isRaised } from "../camera";
import { isStacked } from "../floors";
import { blocks, edgesOf, fills, hairlines, shadows, skirts, strokes } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";
import { AS_GROUND, ON_GROUND } from "../gl/stencil";
import { palette, regionColour } from "../palette";
import { withWells } from "./floors";

const walkable = computed(() => itemsOf("walkable").flatMap((item) => item.polygons));
const isThin = (polygon: Polygon) => (polygon[0]?.length ?? 0) < 3;

/** Holes in the ground that no other ground reaches into are pillars and walls, as obstacles are. */
function holes(): Polygon[] {
  const outlines = walkable.value.map((polygon) => ({ polygon, bounds: boundsOf(polygon[0] ?? []) }));
  return walkable.value.flatMap((polygon) =>
    polygon
      .slice(1)
      .filter((hole) =>
        outlines.every((other) => other.polygon === polygon || !meet(other.bounds, boundsOf(hole))),
      )
      .map((hole) => [hole]),
  );
}

/** Water is an obstacle like any other, but a map is hard to read unless it is blue and flat. */
const obstacles = computed(() => {
  const lakes = itemsOf("region")
    .filter((item) => elementOf(item, "region")?.kind.toLowerCase() === "water")
    .flatMap((item) => item.polygons.map(container));
  const sorted = { water: [] as Polygon[], thin: [] as Polygon[], solid: holes() };
  for (const polygon of itemsOf("obstacle").flatMap((item) => item.polygons)) {
    const inside = lakes.length > 0 && !isThin(polygon) ? insidePoint(polygon) : undefined;
    const isWet = inside && lakes.some((isInLake) => isInLake(inside));
    sorted[isThin(polygon) ? "thin" : isWet ? "water" : "solid"].push(polygon);
  }
  return sorted;
});

export const groundLayers = () => [
  // The ground covers the inner half of its edges, and so hides those where its shapes overlap.
  layer(() => {
    const polygons = isStacked.value && level.value ? withWells(walkable.value, level.value) : walkable.value;
    return [
      strokes(edgesOf(polygons), palette.value.wall, 3, ORDER.ground),
      fills([{ polygons, colour: palette.value.ground }], ORDER.ground + 1, AS_GROUND),
    ];
  }),
  layer(() => {
    const patches = itemsOf("region")
      .filter((item) => !isDormant(item))
      .map((item) => ({
        polygons: item.polygons,
        colour: regionColour(elementOf(item, "region")?.kind ?? ""),
      }));
    return [fills(patches, ORDER.regions, ON_GROUND)];
  }),
  layer(() => {
    const [{ water, thin, solid }, colours] = [obstacles.value, palette.value];
    return [
      fills(
        [
          { polygons: water, colour: colours.water },
          { polygons: solid, colour: colours.solid },
        ],
        ORDER.solids,
      ),
      hairlines([{ segments: edgesOf(solid) }], colours.solidEdge, ORDER.solids + 1),
      strokes(edgesOf(thin), colours.wall, 1.5, ORDER.solids + 1),
    ];
  }),
];

export const raisedGround = () =>
  layer(() => {
    if (!isRaised.value) return [];
    const [{ thin, solid }, colours] = [obstacles.value, palette.value];
    const fences = thin
      .flatMap(([line = []]) => segmentsOf(line))
      .map((segment) => ({ polygon: [plank(segment, 0.06)], height: 1.3 }));
    const all = [
      ...solid.map((polygon) => ({ polygon, height: heightOf(polygon, extentOf(groundBounds.value)) })),
      ...fences,
    ];
    return [
      skirts(
        isStacked.value ? [] : walkable.value,
        extentOf(groundBounds.value) / 90,
        colours.slab,
        ORDER.slab,
      ),
      shadows(all, colours.shadow, ORDER.lines),
      blocks(all, colours.roof, colours.facade, ORDER.raised),
      hairlines(
        all.map(({ polygon, height }) => ({ segments: edgesOf([polygon]), height })),
        colours.solidEdge,
        ORDER.raised + 0.5,
      ),
    ];
  });
