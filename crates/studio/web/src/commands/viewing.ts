import { CircleQuestionMark, Minus, Plus, Presentation, Scan, SunMoon } from "lucide-preact";
import { OVERLAYS } from "../overlays";
import { isPresenting, sheet, shownOverlays, switchTheme, withMembers } from "../state/view";
import { isRaised, zoom } from "../view/camera";
import { showEverything, showRaised } from "../view/floors";
import type { Command } from "./command";

export const viewing = {
  plan: { label: "Plan", shortcuts: ["2"], run: () => showRaised(false), active: () => !isRaised.value },
  raised: { label: "3D", shortcuts: ["3"], run: () => showRaised(true), active: () => isRaised.value },
  zoomIn: { label: "Zoom in", icon: Plus, shortcuts: ["+", "="], run: () => zoom(1.4) },
  zoomOut: { label: "Zoom out", icon: Minus, shortcuts: ["-"], run: () => zoom(1 / 1.4) },
  fit: { label: "Show everything", icon: Scan, shortcuts: ["F"], run: () => showEverything(true) },
  theme: { label: "Light or dark", icon: SunMoon, shortcuts: ["Shift+D"], run: switchTheme },
  present: {
    label: "Present",
    icon: Presentation,
    shortcuts: ["P"],
    run: () => (isPresenting.value = !isPresenting.value),
    active: () => isPresenting.value,
  },
  help: { label: "Help", icon: CircleQuestionMark, shortcuts: ["?"], run: () => (sheet.value = "help") },
} satisfies Record<string, Command>;

export const overlayCommands = OVERLAYS.map(({ id, label, shortcut }): Command => ({
  label,
  shortcuts: shortcut ? [shortcut] : [],
  run: () => (shownOverlays.value = withMembers(shownOverlays.value, [id], !shownOverlays.value.has(id))),
  active: () => shownOverlays.value.has(id),
}));
