import type { Scene, Shape } from "../generated/scene";
import { boundsOf, extentOf, grown } from "../geometry/bounds";
import type { Point } from "../geometry/point";
import { polygonsOf } from "../geometry/shape";
import { palette, regionColour } from "../view/palette";

type Placed = { floor?: string | null; shape?: Shape | null };

const traced = (points: Point[]) => `M${points.map(([x, y]) => `${x} ${-y}`).join("L")}`;

function Shapes({
  shapes,
  ...paint
}: {
  shapes: (Shape | null | undefined)[];
  fill: string;
  stroke?: string;
  "stroke-width"?: number;
  opacity?: number;
}) {
  return (
    <g {...paint} fill-rule="evenodd" stroke-linejoin="round">
      {shapes.flatMap(polygonsOf).map((polygon, index) => (
        <path
          key={index}
          d={polygon.map((ring) => `${traced(ring)}Z`).join("")}
          vector-effect="non-scaling-stroke"
        />
      ))}
    </g>
  );
}

/** The first floor of a scene, small. */
export function Thumbnail({ scene }: { scene: Scene }) {
  const [floor, colours] = [scene.floors[0], palette.value];
  const here = <T extends Placed>(list: T[] = []) =>
    list.filter((element) => (element.floor ?? floor.id) === floor.id);
  const shapes = (list?: Placed[]) => here(list).map(({ shape }) => shape);
  const ground = boundsOf(floor.walkable.flatMap(polygonsOf).flat(2));
  const { min, max } = grown(ground, 0.05 * extentOf(ground));
  return (
    <svg viewBox={`${min[0]} ${-max[1]} ${max[0] - min[0]} ${max[1] - min[1]}`} aria-hidden="true">
      <Shapes shapes={floor.walkable} fill="none" stroke={colours.wall} stroke-width={2} />
      <Shapes shapes={floor.walkable} fill={colours.ground} />
      {here(scene.regions).map((region) => (
        <Shapes key={region.id} shapes={[region.shape]} fill={regionColour(region.kind)} />
      ))}
      <Shapes shapes={shapes(scene.crowds)} fill={colours.kinds.entrance} opacity={0.22} />
      <Shapes
        shapes={floor.obstacles ?? []}
        fill={colours.solid}
        stroke={colours.solidEdge}
        stroke-width={0.75}
      />
      <Shapes shapes={shapes(scene.areas)} fill={colours.kinds.area} opacity={0.45} />
      <Shapes shapes={shapes(scene.entrances)} fill={colours.kinds.entrance} opacity={0.7} />
      <Shapes
        shapes={shapes(scene.exits)}
        fill={colours.kinds.exit}
        stroke={colours.kinds.exit}
        stroke-width={2}
      />
      {(["flow_line", "barrier"] as const).map((kind) => (
        <path
          key={kind}
          d={here(scene[`${kind}s`])
            .map(({ line }) => traced(line))
            .join("")}
          fill="none"
          stroke={colours.kinds[kind]}
          stroke-width={2}
          vector-effect="non-scaling-stroke"
        />
      ))}
    </svg>
  );
}
