import type { MovingObstacle, Point, Scene } from "../generated/scene";
import { between, direction, distance } from "../geometry/point";
import { isActive, secondsOf } from "./time";

/** Where a moving obstacle is at a time, by the engine's rule, or nothing while it does not exist. */
export function poseOf(scene: Pick<Scene, "start">, obstacle: MovingObstacle, seconds: number) {
  const stops = obstacle.path.map(([time, x, y]) => ({ time: secondsOf(scene, time), at: [x, y] as Point }));
  const legs = stops.flatMap((from, index) => stops.slice(index + 1, index + 2).map((to) => ({ from, to })));
  const [first, last] = [stops[0]?.time ?? 0, stops.at(-1)?.time ?? 0];
  const now = obstacle.repeat && seconds >= last ? first + ((seconds - first) % (last - first)) : seconds;
  const index = legs.findLastIndex(({ from }) => from.time <= now);
  const leg = legs[index];
  if (!leg || now > last || !isActive(scene, obstacle.active, seconds)) return undefined;
  // At a halt it faces the way it came, or else the way it will go.
  const moves = ({ from, to }: typeof leg) => distance(from.at, to.at) > 0;
  const facing = legs.slice(0, index + 1).findLast(moves) ?? legs.find(moves) ?? leg;
  return {
    centre: between(leg.from.at, leg.to.at, (now - leg.from.time) / (leg.to.time - leg.from.time)),
    heading: direction(facing.from.at, facing.to.at),
  };
}
