import type { ComponentType } from "preact";

/** A card in the column on the right. Register it in ./index.tsx. */
export interface Panel {
  id: string;
  title(): string;
  /** The default is always. */
  isShown?(): boolean;
  /** It starts with only its title showing. */
  folded?: boolean;
  /** It stays while presenting. */
  presents?: boolean;
  Body: ComponentType;
}
