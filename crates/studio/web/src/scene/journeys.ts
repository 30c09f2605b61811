import type { Shares, Stop, Storyboard } from "../generated/scene";
import { keyOf } from "./item";

export const idsOf = (shares: Shares | null | undefined) =>
  typeof shares === "string" ? [shares] : Object.keys(shares ?? {});

/** Every step that a follower may take, as pairs of items' keys. */
export function legsOf(
  storyboard: Storyboard,
  sourceKey: string,
  sourceTo?: Shares | null,
): [string, string][] {
  const legs: [string, string][] = [];
  const join = (from: string[], to: string[]) => {
    for (const one of new Set(from)) for (const other of to) legs.push([one, other]);
    return to;
  };
  const follow = (start: string[], stops: Stop[] = []): string[] =>
    stops.reduce((from: string[], stop) => {
      if (typeof stop === "string") return join(from, [keyOf("area", stop)]);
      if (stop.branch) return stop.branch.flatMap((branch) => follow(from, branch.via));
      return join(
        from,
        (stop.shortest_queue ?? []).map((id) => keyOf("area", id)),
      );
    }, start);
  const exits = idsOf(storyboard.to ?? sourceTo).map((id) => keyOf("exit", id));
  join(follow([sourceKey], storyboard.via), exits);
  return legs;
}

export function stopLabel(stop: Stop): string {
  if (typeof stop === "string") return stop;
  if (stop.shortest_queue) return `shortest of ${stop.shortest_queue.join(", ")}`;
  return (stop.branch ?? [])
    .map((branch) => (branch.via ?? []).map(stopLabel).join(" → ") || "nothing")
    .join(" or ");
}

/** The stops without any visit to an area. */
export const withoutArea = (stops: Stop[] = [], id: string): Stop[] =>
  stops.flatMap((stop): Stop[] => {
    if (typeof stop === "string") return stop === id ? [] : [stop];
    if (stop.branch)
      return [{ branch: stop.branch.map((way) => ({ ...way, via: withoutArea(way.via, id) })) }];
    const rest = (stop.shortest_queue ?? []).filter((other) => other !== id);
    return rest.length > 0 ? [{ shortest_queue: rest }] : [];
  });

export function withoutShare(shares: Shares | null | undefined, id: string): Shares | undefined {
  if (typeof shares === "string") return shares === id ? undefined : shares;
  const rest = Object.entries(shares ?? {}).filter(([other]) => other !== id);
  return rest.some(([, share]) => share > 0) ? Object.fromEntries(rest) : undefined;
}
