import { useSignal } from "@preact/signals";
import { roundStep } from "../geometry/point";
import { timeLabel } from "../scene/time";
import { start } from "../state/run";
import { rounded } from "../ui/format";

export interface Series {
  values: (number | null)[];
  colour: string;
}

const [WIDTH, HEIGHT] = [240, 48];

/** A small chart of series over time, from nought up. Pointing at it reads off the values. */
export function Chart({ label, times, series }: { label: string; times: number[]; series: Series[] }) {
  const pointed = useSignal<number | null>(null);
  const first = Math.max(0, series[0]?.values.findIndex((value) => value !== null) ?? 0);
  const from = times[first] ?? 0;
  const until = Math.max(from + 10, times.at(-1) ?? 0);
  const peak = Math.max(0.5, ...series.flatMap(({ values }) => values.map((value) => value ?? 0)));
  const top = Math.ceil(peak / roundStep(peak / 2)) * roundStep(peak / 2);
  const x = (index: number) => ((((times[index] ?? from) - from) / (until - from)) * WIDTH).toFixed(1);
  const line = ({ values }: Series) =>
    values
      .flatMap((value, index) =>
        value === null ? [] : `${x(index)} ${(HEIGHT * (1 - value / top)).toFixed(1)}`,
      )
      .join("L");
  const at =
    pointed.value === null
      ? -1
      : times.findIndex((time) => time >= from + (pointed.value ?? 0) * (until - from));
  const stamp = (time: number) => timeLabel({ start: start.value }, time);
  return (
    <figure class="chart" aria-label={label}>
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        onPointerMove={(event) => (pointed.value = event.offsetX / event.currentTarget.clientWidth)}
        onPointerLeave={() => (pointed.value = null)}
      >
        {series.map((each, index) => {
          const points = line(each);
          return (
            points && (
              <g key={index}>
                <path d={`M0 ${HEIGHT}L${points}V${HEIGHT}Z`} fill={each.colour} opacity={0.1} />
                <path d={`M${points}`} stroke={each.colour} class="curve" />
              </g>
            )
          );
        })}
        {at >= 0 && <path d={`M${x(at)} 0V${HEIGHT}`} stroke="currentColor" class="curve" />}
      </svg>
      <span class="peak">{rounded(top)}</span>
      <figcaption>
        <span>{stamp(from)}</span>
        {at >= 0 && (
          <b>{`${series.map(({ values }) => rounded(values[at] ?? 0)).join(" and ")} at ${stamp(times[at] ?? 0)}`}</b>
        )}
        <span>{stamp(until)}</span>
      </figcaption>
    </figure>
  );
}
