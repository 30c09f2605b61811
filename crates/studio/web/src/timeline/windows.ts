// Changes to when things exist. They hold from the start of the run, so the past shows them too.
import type { Active } from "../generated/scene";
import { edit, nounOf } from "../link/edits";
import { changed, type Item } from "../scene/item";
import { isTimelineOpen } from "../state/view";
import { length } from "./scale";

export const setWindows = (item: Item, active: Active | undefined) =>
  edit(`Time ${nounOf(item.kind)}`, [changed(item, { active })], { fromStart: true });

export const freshSpanLength = () => length.value / 4;

export function addWindow(item: Item, from: number) {
  isTimelineOpen.value = true;
  return setWindows(item, [...(item.active ?? []), [from, from + freshSpanLength()]]);
}

/** Without its last window, a thing exists always rather than never. */
export function removeWindow(item: Item, index: number) {
  const rest = item.active?.toSpliced(index, 1);
  return setWindows(item, rest?.length ? rest : undefined);
}
