// The floors other than the one in view: faintly in the plan, and stacked in 3D.
import { computed } from "@preact/signals";
import clipping from "polygon-clipping";
import type { Floor, Scene } from "../../generated/scene";
import { boundsOf, meet } from "../../geometry/bounds";
import { footprint } from "../../geometry/flight";
import { band, plank, segmentsOf } from "../../geometry/line";
import type { Polygon } from "../../geometry/polygon";
import { polygonsOf } from "../../geometry/shape";
import { floorsOf, type Level } from "../../scene/floors";
import { BARRIER_HEIGHT, heightOf } from "../../scene/heights";
import { elementItem, type Item } from "../../scene/item";
import { listOf, type ElementKind } from "../../scene/kinds";
import { drawnHeight, level, levelOf, levels, neighbour } from "../../state/floors";
import { floors } from "../../state/items";
import { scene } from "../../state/run";
import { isStacked } from "../floors";
import { edgesOf, fills, hairlines, SOLID, Triangles } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";
import { mixed, palette, regionColour, rgb } from "../palette";
import { isShut } from "./shut";

/** In metres. */
const SLAB = 0.25;
/** How much of a floor above the one in view is seen. */
const VEIL = 0.5;

const connections = computed(() => scene.value?.connections ?? []);
const groundOf = (floor?: Floor) => floor?.walkable.flatMap(polygonsOf) ?? [];
const obstaclesOf = (floor?: Floor) => floor?.obstacles?.flatMap(polygonsOf) ?? [];

/** The ground without the wells of the stairs that lead down from it. */
export function withWells(ground: Polygon[], { id, height }: Level): Polygon[] {
  const wells = connections.value
    .filter(
      ({ from, to }) => [from, to].includes(id) && (levelOf(from === id ? to : from)?.height ?? 0) < height,
    )
    .map((connection) => footprint(connection.line, elementItem("connection", connection).width));
  return ground.flatMap((polygon) => {
    const near = wells.filter((well) => meet(boundsOf(well), boundsOf(polygon[0] ?? [])));
    if (near.length === 0) return [polygon];
    try {
      const pieces = clipping.difference(polygon, ...near.map((well) => [well]));
      return pieces.map((piece) => piece.map((ring) => ring.slice(0, -1)));
    } catch {
      // The library gives up on some nearly coincident edges, and the well then stays covered.
      return [polygon];
    }
  });
}

export const floorBelow = () =>
  layer(() => {
    const below = neighbour(-1);
    if (!below || isStacked.value) return [];
    const [floor, colours] = [floors.value?.[below.index], palette.value];
    const ground = groundOf(floor);
    return [
      fills([{ polygons: ground, colour: colours.ground, opacity: 0.45 }], ORDER.below),
      hairlines([{ segments: edgesOf([...ground, ...obstaclesOf(floor)]) }], colours.wall, ORDER.field, 0.22),
    ];
  });

function itemsOn(whole: Scene, { id }: Level, kind: ElementKind): Item[] {
  return (listOf(whole, kind) ?? [])
    .filter((element) => floorsOf(kind, element, whole.floors[0].id).includes(id))
    .map((element) => elementItem(kind, element))
    .filter((item) => !isShut(item));
}

/** What lies flat on a floor, just above it. */
function markings(whole: Scene, shown: Level, z: number, opacity: number): Triangles {
  const triangles = new Triangles();
  for (const { polygons, element } of itemsOn(whole, shown, "region")) {
    const colour = rgb(regionColour(element && "kind" in element ? String(element.kind) : ""));
    for (const polygon of polygons) triangles.sheet(polygon, z, colour, opacity);
  }
  for (const kind of ["area", "entrance", "exit"] as const) {
    for (const polygon of itemsOn(whole, shown, kind).flatMap((item) => item.polygons))
      triangles.sheet(polygon, z, rgb(palette.value.kinds[kind]), kind === "exit" ? 0.5 : 0.22);
  }
  return triangles;
}

function walls(whole: Scene, shown: Level, z: number, opacity: number): Triangles {
  const [triangles, { roof, facade, kinds }] = [new Triangles(), palette.value];
  for (const polygon of obstaclesOf(whole.floors[shown.index])) {
    const [outer = []] = polygon;
    const solids = outer.length < 3 ? segmentsOf(outer).map((segment) => [plank(segment, 0.06)]) : [polygon];
    for (const solid of solids)
      triangles.block(solid, z, z + heightOf(solid, 0), rgb(roof), rgb(facade), opacity);
  }
  const colour = rgb(kinds.barrier);
  for (const ring of itemsOn(whole, shown, "barrier").flatMap(({ line, width }) => band(line, width)))
    triangles.block([ring], z, z + BARRIER_HEIGHT, colour, colour);
  return triangles;
}

/** Floors above the one in view are seen through, and so are drawn after the people, from the lowest up. */
function storey(whole: Scene, shown: Level, rank: number) {
  const [z, colours] = [drawnHeight(shown.height), palette.value];
  const [order, opacity] = z > 0 ? [ORDER.above + rank, VEIL] : [ORDER.below, 1];
  const ground = withWells(groundOf(whole.floors[shown.index]), shown);
  // A little shade sets a lower floor apart where it is seen through a well.
  const top = mixed(colours.ground, colours.slab, z < 0 ? 0.16 : 0);
  const slab = new Triangles();
  for (const polygon of ground) slab.block(polygon, z - SLAB, z, rgb(top), rgb(colours.slab), opacity);
  const base = slab.mesh(order, { ...SOLID, depthWrite: z <= 0 });
  // The floor in view is painted over its slab, which is there to hide the people beneath.
  if (shown === level.value) return [base];
  return [
    base,
    markings(whole, shown, z + 0.01, opacity).mesh(order + 0.1, { depthTest: true }),
    hairlines([{ segments: edgesOf(ground), height: z + 0.01 }], colours.wall, order + 0.2, 0.8),
    walls(whole, shown, z, z > 0 ? 0.75 : 1).mesh(z > 0 ? order + 0.3 : ORDER.raised, SOLID),
  ];
}

export const stackedFloors = () =>
  layer(() => {
    const whole = isStacked.value && scene.value;
    return whole ? levels.value.flatMap((shown, rank) => storey(whole, shown, rank)) : [];
  });
