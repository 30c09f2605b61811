import { anchorOf, elementOf, keyOf } from "../../scene/item";
import { legsOf } from "../../scene/journeys";
import { isDormant, itemsByKey, itemsOf } from "../../state/items";
import { selectedKeys } from "../../state/selection";
import { hiddenStoryboards } from "../../state/view";
import { palette } from "../palette";
import type { Pen } from "../pen";

export function paintStoryboards(pen: Pen) {
  const place = (key: string) => {
    const item = itemsByKey.value.get(key);
    return item && anchorOf(item);
  };
  for (const item of itemsOf("storyboard")) {
    const storyboard = elementOf(item, "storyboard");
    if (!storyboard || hiddenStoryboards.value.has(item.id)) continue;
    const source =
      itemsByKey.value.get(keyOf("entrance", storyboard.from)) ??
      itemsByKey.value.get(keyOf("crowd", storyboard.from));
    const exits = source && (elementOf(source, "entrance") ?? elementOf(source, "crowd"))?.to;
    const isSelected = selectedKeys.value.includes(item.key);
    const style = {
      colour: palette.value.kinds.storyboard,
      width: isSelected ? 3 : 1.5,
      opacity: isSelected ? 1 : 0.65,
      dashed: isDormant(item),
    };
    for (const [from, to] of legsOf(storyboard, source?.key ?? "", exits).map((leg) => leg.map(place))) {
      if (from && to) pen.arrow(from, to, style);
    }
  }
}
