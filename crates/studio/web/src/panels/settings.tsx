import type { Knowledge, Settings } from "../generated/scene";
import { addElement, edit } from "../link/edits";
import { keyOf } from "../scene/item";
import { scene } from "../state/run";
import { select } from "../state/selection";
import { NumberField, TextField, TimeField, Toggle } from "./fields/basic";
import type { Panel } from "./panel";

const set = (settings: Settings) => edit("Change settings", [{ set: settings }]);

function KnowledgeFields({ knowledge }: { knowledge: Knowledge }) {
  const field = (key: keyof Knowledge, label: string, unit: string) => (
    <NumberField
      label={label}
      unit={unit}
      empty="never"
      value={knowledge[key]}
      onChange={(value) => set({ knowledge: { ...knowledge, [key]: value } })}
    />
  );
  return (
    <>
      {field("sight", "Seen within", "m")}
      {field("word_of_mouth", "Told within", "m")}
      {field("announce_after", "Announced after", "s")}
    </>
  );
}

function Body() {
  if (!scene.value) return null;
  const { name, description, seed, start, duration, knowledge, signals = [] } = scene.value;
  return (
    <>
      {description && <p class="quiet">{description}</p>}
      <TextField
        label="Title"
        empty="Untitled"
        value={name}
        onChange={(value) => set({ name: value ?? null })}
      />
      <NumberField label="Seed" empty="1" value={seed} onChange={(value) => set({ seed: value ?? 1 })} />
      <TimeField
        label="Starts at"
        empty="00:00"
        value={start}
        onChange={(value) => set({ start: value ?? null })}
      />
      <NumberField
        label="Ends after"
        unit="s"
        empty="86400"
        value={duration}
        onChange={(value) => set({ duration: value ?? null })}
      />
      <h3>Knowledge of changes</h3>
      <Toggle
        label="Everyone knows at once"
        value={!knowledge}
        onChange={(atOnce) => set({ knowledge: atOnce ? null : { sight: 10 } })}
      />
      {knowledge && <KnowledgeFields knowledge={knowledge} />}
      <h3>Signals that areas can wait for</h3>
      {signals.map(({ id }) => (
        <button key={id} class="button row" onClick={() => select(keyOf("signal", id))}>
          <span class="caption">{id}</span>
        </button>
      ))}
      <button class="button text outlined" onClick={() => addElement("signal", {})}>
        Add a signal
      </button>
    </>
  );
}

export const settings: Panel = { id: "settings", title: () => "Scene settings", folded: true, Body };
