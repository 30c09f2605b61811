import { ChevronDown } from "lucide-preact";
import { editing } from "../commands/editing";
import { files } from "../commands/files";
import { scene, work } from "../state/run";
import { CommandButton } from "./controls";
import logo from "./logo.svg";
import { Popover } from "./popover";

export const titleOf = () => scene.value?.name ?? work.value?.file ?? "Untitled";

export function FileBar() {
  const face = (
    <>
      <img src={logo} width={22} height={22} alt="" />
      <h1>{titleOf()}</h1>
      {work.value?.unsaved && <i class="unsaved" title="There are unsaved changes" data-testid="unsaved" />}
      <ChevronDown size={14} />
    </>
  );
  return (
    <header class="island bar file-bar">
      <Popover label="File menu" face={face} isMenu>
        {[files.upload, files.trace, files.saveAs, files.download, files.svg, files.ipe].map((command) => (
          <CommandButton key={command.label} command={command} look="row" />
        ))}
      </Popover>
      <hr />
      <CommandButton command={files.open} look="text" />
      <CommandButton command={files.save} look="text" />
      <hr />
      <CommandButton command={editing.undo} />
      <CommandButton command={editing.redo} />
    </header>
  );
}
