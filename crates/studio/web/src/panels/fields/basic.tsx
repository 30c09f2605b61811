import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Time } from "../../generated/scene";
import { notify } from "../../state/notices";
import { readNumber } from "../../ui/format";

export interface FieldProps<T> {
  label: string;
  value: T | null | undefined;
  unit?: string;
  /** What it means to leave it empty. Without this, it cannot be. */
  empty?: string;
  /** It stands beside others, so its label is only read aloud. */
  bare?: boolean;
  /** Gets undefined for an emptied field. Once it settles, the field shows the scene's value again. */
  onChange(value: T | undefined): unknown;
}

export const Fact = ({ label, children }: { label: string; children: ComponentChildren }) => (
  <div class="field">
    <span>{label}</span>
    <div>{children}</div>
  </div>
);

export function TextField({
  label,
  value,
  unit,
  empty,
  bare,
  onChange,
  numeric,
}: FieldProps<string> & { numeric?: boolean }) {
  const typed = useSignal<string | null>(null);
  async function commit() {
    const text = typed.value?.trim();
    if (text !== undefined && text !== (value ?? "") && (text || empty !== undefined))
      await onChange(text || undefined);
    typed.value = null;
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Escape") typed.value = null;
    if (event.key === "Escape" || event.key === "Enter") (event.target as HTMLElement).blur();
  }
  const box = (
    <span class="box">
      <input
        aria-label={label}
        inputMode={numeric ? "decimal" : "text"}
        spellcheck={false}
        placeholder={empty}
        value={typed.value ?? value ?? ""}
        onInput={(event) => (typed.value = event.currentTarget.value)}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
      {unit && <small>{unit}</small>}
    </span>
  );
  return bare ? (
    box
  ) : (
    <label class="field">
      <span>{label}</span>
      {box}
    </label>
  );
}

function withNumber(label: string, text: string | undefined, use: (value: number | undefined) => unknown) {
  const value = text === undefined ? undefined : readNumber(text);
  if (value === undefined || Number.isFinite(value)) return use(value);
  notify("error", `${label}: “${text}” is not a number.`, "Write it like 1.5 or 1500, without a unit.");
}

export const NumberField = ({ value, onChange, ...rest }: FieldProps<number>) => (
  <TextField
    {...rest}
    numeric
    value={value?.toString()}
    onChange={(text) => withNumber(rest.label, text, onChange)}
  />
);

/** Seconds, or a time on the clock like 07:30. */
export const TimeField = ({ value, onChange, ...rest }: FieldProps<Time>) => (
  <TextField
    {...rest}
    unit={typeof value === "number" ? "s" : undefined}
    value={value?.toString()}
    onChange={(text) => (text?.includes(":") ? onChange(text) : withNumber(rest.label, text, onChange))}
  />
);

export const Toggle = ({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange(value: boolean): unknown;
}) => (
  <label class="toggle">
    <span>{label}</span>
    <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
  </label>
);

export function Choice({
  label,
  value,
  options,
  names,
  empty,
  bare,
  onChange,
}: FieldProps<string> & { options: string[]; names?: Record<string, string> }) {
  const all = value && !options.includes(value) ? [value, ...options] : options;
  const select = (
    <select
      aria-label={label}
      value={value ?? ""}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    >
      {empty !== undefined && <option value="">{empty}</option>}
      {all.map((option) => (
        <option key={option} value={option}>
          {names?.[option] ?? option}
        </option>
      ))}
    </select>
  );
  return bare ? (
    select
  ) : (
    <label class="field">
      <span>{label}</span>
      {select}
    </label>
  );
}
