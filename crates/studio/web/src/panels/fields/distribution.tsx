import type { Distribution } from "../../generated/scene";
import { Choice, NumberField, type FieldProps } from "./basic";

type Spread = Exclude<Distribution, number>;

const FORMS: Record<string, (typical: number, most: number) => Distribution> = {
  none: (typical) => typical,
  uniform: (typical, most) => ({ min: typical / 2, max: Math.min(most, 1.5 * typical) }),
  normal: (typical) => ({ mean: typical, sd: typical / 4 }),
  "log-normal": (typical) => ({ kind: "log_normal", mean: typical, sd: typical / 2 }),
};

const formOf = ({ kind, mean }: Spread) =>
  kind === "log_normal" ? "log-normal" : mean == null ? "uniform" : "normal";

/** A number that may differ from person to person. */
export function DistributionField({
  value,
  onChange,
  most = Infinity,
  ...rest
}: FieldProps<Distribution> & { most?: number }) {
  if (value == null) return <NumberField {...rest} value={value} onChange={onChange} />;
  const spread = typeof value === "number" ? undefined : value;
  const typical =
    typeof value === "number" ? value : (value.mean ?? ((value.min ?? 0) + (value.max ?? 0)) / 2);
  const part = (key: "min" | "max" | "mean" | "sd", label: string) => (
    <NumberField
      label={label}
      unit={rest.unit}
      value={spread?.[key]}
      onChange={(next) => onChange({ ...spread, [key]: next })}
    />
  );
  return (
    <>
      {!spread && <NumberField {...rest} value={typical} onChange={onChange} />}
      {spread &&
        (spread.mean == null ? part("min", `${rest.label}, least`) : part("mean", `${rest.label}, mean`))}
      {spread && (spread.mean == null ? part("max", `${rest.label}, most`) : part("sd", "Deviation"))}
      <Choice
        label="Spread"
        options={Object.keys(FORMS)}
        value={spread ? formOf(spread) : "none"}
        onChange={(form = "none") => onChange(FORMS[form]?.(typical || Math.min(1, most / 2), most))}
      />
    </>
  );
}
