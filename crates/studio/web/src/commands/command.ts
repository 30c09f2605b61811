import type { LucideIcon } from "lucide-preact";

/** Something that a user can do. Its buttons, its keys and its line in the help sheet all come from here. */
export interface Command {
  label: string;
  /** What its button is called just now, if that is not the label. */
  caption?(): string;
  icon?: LucideIcon;
  /** Written as input/shortcut.ts describes. The first is the one that is shown. */
  shortcuts?: string[];
  run(): unknown;
  enabled?(): boolean;
  /** For one that is on or off. */
  active?(): boolean;
}

export const isEnabled = (command: Command) => command.enabled?.() ?? true;
