import type { GroupSizes } from "../../generated/scene";
import { Choice, NumberField, type FieldProps } from "./basic";

const SIZES = ["1", "2", "3", "4", "5", "6"];
const NAMES: Record<string, string> = {
  1: "ones",
  2: "pairs",
  3: "threes",
  4: "fours",
  5: "fives",
  6: "sixes",
  mix: "a mix of sizes",
};
const FIRST_MIX = { 1: 40, 2: 40, 3: 15, 4: 5 };

/** One size of group, or several with relative shares. */
export function GroupsField({ value, onChange, label }: FieldProps<GroupSizes>) {
  const shares = typeof value === "object" ? value : null;
  return (
    <>
      <Choice
        label={label}
        empty="ones"
        options={[...SIZES.slice(1), "mix"]}
        names={NAMES}
        value={shares ? "mix" : value?.toString()}
        onChange={(size) => onChange(size === "mix" ? FIRST_MIX : size ? Number(size) : undefined)}
      />
      {shares && <Mix shares={shares} onChange={onChange} />}
    </>
  );
}

function Mix({
  shares,
  onChange,
}: { shares: Record<string, number | undefined> } & Pick<FieldProps<GroupSizes>, "onChange">) {
  const total = Object.values(shares).reduce((sum: number, share = 0) => sum + share, 0);
  function set(size: string, share: number | undefined) {
    const kept = Object.entries({ ...shares, [size]: share }).filter(([, share]) => share);
    return onChange(kept.length > 0 ? (Object.fromEntries(kept) as GroupSizes) : undefined);
  }
  return (
    <>
      {[...new Set([...SIZES, ...Object.keys(shares)])].map((size) => (
        <NumberField
          key={size}
          label={`Share of ${NAMES[size] ?? `${size}s`}`}
          unit={`${Math.round((100 * (shares[size] ?? 0)) / total)} %`}
          empty="0"
          value={shares[size]}
          onChange={(share) => set(size, share)}
        />
      ))}
      <p class="quiet">Shares are of groups, not of people.</p>
    </>
  );
}
