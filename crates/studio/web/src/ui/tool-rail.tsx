import { editing, toolCommand } from "../commands/editing";
import { TOOLS } from "../tools";
import { barrier } from "../tools/barrier";
import { tool } from "../tools/current";
import { selector } from "../tools/selector";
import { CommandButton } from "./controls";
import { isInviting } from "./hints";

export const ToolRail = () => (
  <div class="island rail" role="toolbar" aria-label="Tools" aria-orientation="vertical">
    {TOOLS.map((group, index) => (
      <div key={index}>
        {group.map((each) => (
          <CommandButton
            key={each.id}
            command={toolCommand(each)}
            look="row"
            class={each === barrier && isInviting.value && tool.value === selector ? "invited" : ""}
          />
        ))}
      </div>
    ))}
    <div>
      <CommandButton command={editing.snap} look="row" class="switch" />
    </div>
  </div>
);
