import { COMMANDS } from "../commands";
import { isEnabled } from "../commands/command";
import { question } from "../state/question";
import { sheet } from "../state/view";
import { shortcutOf } from "./shortcut";

/** Whether the element with the focus has its own use for a key. */
function isTaken(target: EventTarget | null, shortcut: string): boolean {
  if (!(target instanceof HTMLElement) || shortcut === "Mod+S") return false;
  if (target.matches("input:not([type=checkbox], [type=range], [type=radio]), textarea, select")) return true;
  return target.matches("button, input, summary") && /^(Space|Enter|Arrow)/.test(shortcut);
}

export function listenToKeys() {
  addEventListener("keydown", (event) => {
    const shortcut = shortcutOf(event);
    if (event.defaultPrevented || sheet.value || question.value || isTaken(event.target, shortcut)) return;
    const matching = COMMANDS.filter((command) => command.shortcuts?.includes(shortcut));
    if (matching.length > 0) event.preventDefault();
    void matching.find(isEnabled)?.run();
  });
  // A clicked button would keep the focus, and take Space from play and pause. It lets go before it acts,
  // or a dialogue that it opens would hand the focus back.
  const letGo = ({ detail }: MouseEvent) => {
    const focused = document.activeElement;
    if (detail > 0 && focused instanceof HTMLButtonElement && !focused.closest("dialog")) focused.blur();
  };
  addEventListener("click", letGo, { capture: true });
}
