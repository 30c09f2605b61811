import type { LucideIcon } from "lucide-preact";
import type { ComponentType } from "preact";
import type { Pixel, Point } from "../geometry/point";
import type { Pen } from "../view/pen";

export interface Pointer {
  at: Point;
  pixel: Pixel;
  /** The metres within which it touches something. A finger reaches further than a mouse. */
  reach: number;
  shift: boolean;
  alt: boolean;
}

export interface Drag {
  move(pointer: Pointer): void;
  end(pointer: Pointer): void;
}

/** A way of acting on the plan. Register it in ./index.ts. */
export interface Tool {
  id: string;
  label: string;
  icon: LucideIcon;
  shortcut?: string;
  /** What to do next, in one sentence. */
  hint(): string;
  /** The CSS cursor. The default is a crosshair. */
  cursor?(): string;
  /** Controls beside the hint. */
  Options?: ComponentType;
  /** Starts a drag. If it returns nothing, the drag pans the view. */
  drag?(start: Pointer): Drag | undefined;
  click?(pointer: Pointer): void;
  doubleClick?(pointer: Pointer): void;
  /** Whether it holds clicks that `finish` would turn into an edit. */
  isUnderWay?(): boolean;
  finish?(): void;
  /** Takes back the last of those clicks. */
  back?(): void;
  /** Drops whatever is under way, a drag included. */
  cancel?(): void;
  paint?(pen: Pen): void;
}
