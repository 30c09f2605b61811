import { signal } from "@preact/signals";
import { DoorStairwell } from "lucide-preact";
import type { ConnectionKind, Point } from "../generated/scene";
import { addElement, freshId } from "../link/edits";
import { freshFloor } from "../link/floors";
import { CONNECTION_KINDS, CONNECTION_NAMES } from "../scene/connections";
import { level, levelOf, levels, neighbour } from "../state/floors";
import { Segmented } from "../ui/controls";
import { drawingTool } from "./drawing";
import type { Tool } from "./tool";

const kind = signal<ConnectionKind>("stairs");
const chosen = signal("");

/** The floor that was chosen, or else the next one up or down. */
function destination() {
  const wanted = levelOf(chosen.value);
  return wanted && wanted !== level.value ? wanted : (neighbour(1) ?? neighbour(-1));
}

const Options = () => (
  <>
    <Segmented
      label="Kind of connection"
      options={CONNECTION_KINDS}
      names={CONNECTION_NAMES}
      value={kind.value}
      onChange={(next) => (kind.value = next)}
    />
    <select
      aria-label="Leading to"
      value={destination()?.id ?? ""}
      onChange={({ currentTarget }) => {
        chosen.value = currentTarget.value;
        currentTarget.blur();
      }}
    >
      {!destination() && <option value="">to a new floor</option>}
      {levels.value
        .filter((other) => other !== level.value)
        .toReversed()
        .map(({ id }) => (
          <option key={id} value={id}>{`to ${id}`}</option>
        ))}
    </select>
  </>
);

const widthOf = () => (kind.value === "escalator" ? 1 : 2);

function make(line: Point[]) {
  const floor = destination() ? undefined : freshFloor();
  const [from, to] = [level.value?.id, (destination() ?? floor)?.id];
  if (!from || !to) return;
  const id = freshId(CONNECTION_NAMES[kind.value].toLowerCase());
  const values = { id, kind: kind.value, from, to, line, width: widthOf() };
  return addElement("connection", values, floor ? [{ add: { floor } }] : []);
}

export const connection: Tool = {
  ...drawingTool({
    id: "connection",
    label: "Stairs",
    icon: DoorStairwell,
    shortcut: "U",
    kind: "connection",
    hint: "Drag from this floor’s end to the other’s. Click point by point for bends.",
    isStraight: true,
    get width() {
      return widthOf();
    },
    make,
  }),
  Options,
};
