import { Ruler, Trash2 } from "lucide-preact";
import { submit } from "../link/edits";
import { background } from "../state/run";
import { takeUp } from "../tools/current";
import { pictureScale, place } from "../tools/picture";
import { CommandButton, Slider } from "../ui/controls";
import { trialPlacement } from "../view/layers/picture";
import type { Panel } from "./panel";

function Body() {
  const placement = trialPlacement.value ?? background.value?.placement;
  return (
    <>
      {placement && (
        <Slider
          label="Opacity"
          min={0}
          max={1}
          step={0.05}
          value={placement.opacity}
          shown={`${Math.round(100 * placement.opacity)} %`}
          onInput={(opacity) => (trialPlacement.value = { ...placement, opacity })}
          onChange={(opacity) => place({ ...placement, opacity })}
        />
      )}
      <div class="actions">
        <CommandButton
          look="text"
          class="outlined"
          command={{ label: "Scale or move", icon: Ruler, run: () => takeUp(pictureScale) }}
        />
        <CommandButton
          class="danger"
          command={{
            label: "Remove the picture",
            icon: Trash2,
            run: () => submit({ type: "remove_background" }),
          }}
        />
      </div>
    </>
  );
}

export const picturePanel: Panel = {
  id: "picture",
  title: () => "Picture",
  isShown: () => background.value !== null,
  Body,
};
