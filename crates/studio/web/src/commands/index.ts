import { TOOLS } from "../tools";
import type { Command } from "./command";
import { editing, toolCommand } from "./editing";
import { files } from "./files";
import { floorCommands } from "./floors";
import { time } from "./time";
import { overlayCommands, viewing } from "./viewing";

export const COMMAND_GROUPS: Record<string, Command[]> = {
  Tools: TOOLS.flat().map(toolCommand),
  Editing: Object.values(editing),
  Time: Object.values(time),
  View: [...Object.values(viewing), ...overlayCommands],
  Floors: Object.values(floorCommands),
  Files: Object.values(files),
};

export const COMMANDS = Object.values(COMMAND_GROUPS).flat();
