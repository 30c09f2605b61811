import { useComputed, useSignal } from "@preact/signals";
import { Settings2, Trash2 } from "lucide-preact";
import { floorCommands } from "../commands/floors";
import { removeFloor, renameFloor, setFloorHeight } from "../link/floors";
import { STOREY } from "../scene/floors";
import { hasFloors, levels, spread } from "../state/floors";
import { floor } from "../state/items";
import { clock } from "../state/run";
import { floorIndex, isPresenting } from "../state/view";
import { CommandButton, Slider } from "../ui/controls";
import { rounded, whole } from "../ui/format";
import { goToFloor, isStacked, showEverything } from "../view/floors";
import { NumberField, TextField } from "./fields/basic";
import type { Panel } from "./panel";

function HeadCount({ index }: { index: number }) {
  const count = useComputed(() => whole(clock.value?.on_floors[index] ?? 0));
  return (
    <b title="People on this floor" data-testid="head-count">
      {count}
    </b>
  );
}

function FloorFields() {
  const shown = floor.value;
  if (!shown) return null;
  return (
    <>
      <TextField label="Floor name" value={shown.id} onChange={(name) => name && renameFloor(shown, name)} />
      <NumberField
        label="Height"
        unit="m"
        empty={String(STOREY * floorIndex.value)}
        value={shown.height}
        onChange={(height) => setFloorHeight(shown, height)}
      />
      <CommandButton
        look="text"
        class="outlined danger"
        command={{
          label: "Remove this floor",
          icon: Trash2,
          run: () => removeFloor(shown),
          enabled: () => hasFloors.value,
        }}
      />
    </>
  );
}

const Spread = () => (
  <Slider
    label="Spread"
    min={1}
    max={10}
    step={0.25}
    value={spread.value}
    shown={`${rounded(spread.value)}×`}
    onInput={(value) => {
      spread.value = value;
      showEverything();
    }}
  />
);

function Body() {
  const isEditing = useSignal(false);
  const change = {
    label: "Change",
    icon: Settings2,
    run: () => (isEditing.value = !isEditing.value),
    active: () => isEditing.value,
  };
  return (
    <>
      <div class="floors">
        {levels.value.toReversed().map((level) => (
          <button
            key={level.index}
            class="button row"
            aria-label={level.id}
            aria-pressed={level.index === floorIndex.value}
            onClick={() => goToFloor(level)}
          >
            <span class="caption">{level.id}</span>
            <small>{`${level.height > 0 ? "+" : level.height < 0 ? "−" : ""}${rounded(Math.abs(level.height))} m`}</small>
            <HeadCount index={level.index} />
          </button>
        ))}
      </div>
      {isStacked.value && <Spread />}
      {!isPresenting.value && (
        <div class="actions">
          <CommandButton command={floorCommands.add} look="text" class="outlined" />
          <CommandButton command={change} look="text" class="outlined" />
        </div>
      )}
      {isEditing.value && !isPresenting.value && <FloorFields key={floorIndex.value} />}
    </>
  );
}

/** It heads the column, so that it stays under the pointer whatever is selected. */
export const floorsPanel: Panel = {
  id: "floors",
  title: () => "Floors",
  isShown: () => hasFloors.value,
  presents: true,
  Body,
};

/** A single floor needs no switch, so it waits among the settings. */
export const soleFloorPanel: Panel = {
  id: "sole-floor",
  title: () => "Floors",
  isShown: () => !hasFloors.value,
  folded: true,
  Body,
};
