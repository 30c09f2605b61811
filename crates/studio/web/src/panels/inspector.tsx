import type { ComponentChildren } from "preact";
import { editing } from "../commands/editing";
import { lengthOf } from "../geometry/line";
import { areaOf } from "../geometry/polygon";
import { edit, nounOf, rename } from "../link/edits";
import { changed, type Item } from "../scene/item";
import { KINDS, type ElementKind } from "../scene/kinds";
import { selection, soleSelected } from "../state/selection";
import { CommandButton } from "../ui/controls";
import { metres, rounded } from "../ui/format";
import { ELEMENT_FIELDS, type Bind } from "./element-fields";
import { TextField } from "./fields/basic";
import { WindowsField } from "./fields/windows";
import type { Panel } from "./panel";

type Values = Record<string, unknown>;

function Fields({ item }: { item: Item }) {
  const values: Values = { ...item.element };
  const bind: Bind<Values> = (key) => ({
    value: values[key],
    onChange: (value) => edit(`Change ${nounOf(item.kind)}`, [changed(item, { [key]: value })]),
  });
  const fields = ELEMENT_FIELDS[item.kind as ElementKind] as
    ((element: Values, bind: Bind<Values>) => ComponentChildren) | undefined;
  return (
    <>
      {!item.slot && (
        <TextField label="Name" value={item.id} onChange={(name) => name && rename(item, name)} />
      )}
      {fields?.(values, bind)}
      {KINDS[item.kind].timed && <WindowsField item={item} />}
    </>
  );
}

function sizeOf({ polygons, line }: Item): string {
  const sizes = [
    polygons.length > 0 && `${rounded(areaOf(polygons))} m²`,
    line.length > 1 && `${metres(lengthOf(line))} long`,
  ];
  return sizes.filter(Boolean).join(", ");
}

function Body() {
  const item = soleSelected.value;
  return (
    <>
      {item && <Fields key={item.key} item={item} />}
      <div class="actions">
        <span class="quiet">{item && sizeOf(item)}</span>
        <CommandButton command={editing.remove} look="text" class="danger" />
      </div>
    </>
  );
}

export const inspector: Panel = {
  id: "inspector",
  title: () =>
    soleSelected.value ? KINDS[soleSelected.value.kind].label : `${selection.value.length} things`,
  isShown: () => selection.value.length > 0,
  Body,
};
