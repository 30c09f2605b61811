import type { Edit, Scene } from "../generated/scene";
import { equal } from "./equal";
import type { Item } from "./item";
import { withoutArea, withoutShare } from "./journeys";
import { listOf, type ElementKind } from "./kinds";

/** The edits that remove items together with every reference to them, which would otherwise be refused. */
export function removal(scene: Scene, items: Item[]): Edit[] {
  const gone = (...kinds: ElementKind[]) =>
    items.filter((item) => kinds.some((kind) => kind === item.kind)).map((item) => item.id);
  const edits: Edit[] = [];
  for (const kind of ["crowd", "entrance", "storyboard", "area"] as const) {
    for (const element of listOf(scene, kind) ?? []) {
      if (gone(kind).includes(element.id)) continue;
      if ("from" in element && gone("crowd", "entrance").includes(element.from)) {
        edits.push({ remove: { kind, id: element.id } });
        continue;
      }
      const next = { ...element };
      if ("route" in next && gone("route").some((id) => id === next.route)) next.route = undefined;
      if ("to" in next) next.to = gone("exit").reduce(withoutShare, next.to);
      if ("via" in next) next.via = gone("area").reduce(withoutArea, next.via);
      if ("signal" in next && gone("signal").some((id) => id === next.signal)) next.signal = undefined;
      if (!equal(next, element)) edits.push({ replace: { [kind]: next } });
    }
  }
  // Later shapes go first, so that the places of the others stay true.
  for (const { slot, element, kind, id } of items.toSorted(
    (a, b) => (b.slot?.index ?? 0) - (a.slot?.index ?? 0),
  )) {
    if (slot) edits.push({ remove_shape: slot });
    else if (element) edits.push({ remove: { kind: kind as ElementKind, id } });
  }
  return edits;
}
