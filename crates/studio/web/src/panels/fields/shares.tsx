import { X } from "lucide-preact";
import type { Shares } from "../../generated/scene";
import { withoutShare } from "../../scene/journeys";
import { IconButton } from "../../ui/controls";
import { Choice, NumberField, type FieldProps } from "./basic";

/** One of some ids, or several with relative shares. */
export function SharesField({
  value,
  options,
  onChange,
  ...rest
}: FieldProps<Shares> & { options: string[] }) {
  const shares = typeof value === "string" ? { [value]: 1 } : (value ?? {});
  const entries = Object.entries(shares);
  const others = options.filter((id) => !Object.hasOwn(shares, id));
  const total = entries.reduce((sum, [, share]) => sum + share, 0);
  const adding = entries.length > 0 && others.length > 0 && (
    <div class="field">
      <span />
      <Choice
        key={entries.length}
        bare
        label={`${rest.label}: add`}
        empty="Split with…"
        value={undefined}
        options={others}
        onChange={(id) => id && onChange({ ...shares, [id]: Math.ceil(total / entries.length) })}
      />
    </div>
  );
  if (entries.length < 2)
    return (
      <>
        <Choice {...rest} options={options} value={entries[0]?.[0]} onChange={onChange} />
        {adding}
      </>
    );
  return (
    <>
      <h3>{rest.label}, by shares</h3>
      {entries.map(([id, share]) => (
        <div key={id} class="field">
          <span title={id}>{id}</span>
          <div class="inline">
            <NumberField
              bare
              label={`Share of ${id}`}
              unit={`${Math.round((100 * share) / total)} %`}
              value={share}
              onChange={(next = 0) => onChange({ ...shares, [id]: next })}
            />
            <IconButton
              icon={X}
              label={`Leave out ${id}`}
              onClick={() => onChange(withoutShare(shares, id))}
            />
          </div>
        </div>
      ))}
      {adding}
    </>
  );
}
