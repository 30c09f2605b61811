import { X } from "lucide-preact";
import type { Item } from "../../scene/item";
import { addWindow, removeWindow, setWindows } from "../../timeline/windows";
import { now } from "../../state/run";
import { IconButton } from "../../ui/controls";
import { TimeField } from "./basic";

export function WindowsField({ item }: { item: Item }) {
  const windows = item.active ?? [];
  return (
    <>
      {item.active && <h3>{windows.length > 0 ? "Exists only" : "Never exists"}</h3>}
      {windows.map(([from, until], index) => (
        <div key={index} class="inline">
          <TimeField
            bare
            label="From"
            value={from}
            onChange={(next = 0) => setWindows(item, windows.with(index, [next, until]))}
          />
          <span class="quiet">to</span>
          <TimeField
            bare
            label="Until"
            empty="the end"
            value={until}
            onChange={(next) => setWindows(item, windows.with(index, [from, next ?? null]))}
          />
          <IconButton icon={X} label="Remove this span" onClick={() => removeWindow(item, index)} />
        </div>
      ))}
      <button class="button text outlined" onClick={() => addWindow(item, Math.ceil(now.peek()))}>
        {item.active ? "Add a span of time" : "Limit to a span of time"}
      </button>
    </>
  );
}
