import { Check, Magnet, Redo2, Trash2, Undo2 } from "lucide-preact";
import { erase, submit } from "../link/edits";
import { send } from "../link/socket";
import { person, work } from "../state/run";
import { select, selection } from "../state/selection";
import { isPresenting } from "../state/view";
import { abandon, gesture, takeUp, tool } from "../tools/current";
import { selector } from "../tools/selector";
import { isSnapping } from "../tools/snap";
import type { Tool } from "../tools/tool";
import type { Command } from "./command";

export const toolCommand = (chosen: Tool): Command => ({
  label: chosen.label,
  icon: chosen.icon,
  shortcuts: chosen.shortcut ? [chosen.shortcut] : [],
  run: () => takeUp(chosen),
  active: () => tool.value === chosen,
});

const isUnderWay = () => tool.value?.isUnderWay?.() ?? false;

/** Each press lets go of one more thing. */
function escape() {
  if (isUnderWay() || gesture.value) return abandon();
  if (tool.value !== selector) return takeUp(selector);
  if (selection.value.length === 0 && !person.value) isPresenting.value = false;
  select();
  send({ type: "pick" });
}

function retrace(type: "undo" | "redo") {
  // A floor's shapes are known by their places, which may now shift.
  if (selection.value.some((item) => item.slot)) select();
  return submit({ type });
}

export const editing = {
  undo: {
    label: "Undo",
    icon: Undo2,
    shortcuts: ["Mod+Z"],
    run: () => (isUnderWay() ? tool.value?.back?.() : retrace("undo")),
    enabled: () => isUnderWay() || Boolean(work.value?.undo),
  },
  redo: {
    label: "Redo",
    icon: Redo2,
    shortcuts: ["Mod+Shift+Z", "Mod+Y"],
    run: () => retrace("redo"),
    enabled: () => Boolean(work.value?.redo),
  },
  remove: {
    label: "Delete",
    icon: Trash2,
    shortcuts: ["Delete", "Backspace"],
    run: () => (isUnderWay() ? tool.value?.back?.() : erase(selection.value)),
    enabled: () => isUnderWay() || selection.value.length > 0,
  },
  finish: {
    label: "Finish",
    icon: Check,
    shortcuts: ["Enter"],
    run: () => tool.value?.finish?.(),
    enabled: isUnderWay,
  },
  cancel: { label: "Cancel", shortcuts: ["Escape"], run: escape },
  snap: {
    label: "Snap",
    icon: Magnet,
    shortcuts: ["Shift+S"],
    run: () => (isSnapping.value = !isSnapping.value),
    active: () => isSnapping.value,
  },
} satisfies Record<string, Command>;
