import { Plus } from "lucide-preact";
import { addFloor } from "../link/floors";
import { neighbour } from "../state/floors";
import { goToFloor } from "../view/floors";
import type { Command } from "./command";

const going = (label: string, steps: number, shortcuts: string[]): Command => ({
  label,
  shortcuts,
  run: () => goToFloor(neighbour(steps)),
  enabled: () => Boolean(neighbour(steps)),
});

export const floorCommands = {
  up: going("Floor above", 1, ["ArrowUp", "PageUp"]),
  down: going("Floor below", -1, ["ArrowDown", "PageDown"]),
  add: { label: "Add a floor", icon: Plus, shortcuts: ["Shift+F"], run: addFloor },
} satisfies Record<string, Command>;
