import { computed, type ReadonlySignal } from "@preact/signals";
import { X } from "lucide-preact";
import { setGauges } from "../link/edits";
import { timeLabel } from "../scene/time";
import { clock, figures, gauges, scene } from "../state/run";
import { IconButton } from "../ui/controls";
import { metres, whole } from "../ui/format";
import { palette } from "../view/palette";
import { Chart } from "./chart";
import { Fact } from "./fields/basic";
import type { Panel } from "./panel";

// Signals that stand in for text change it without rendering anything.
const insideNow = computed(() => whole(clock.value?.inside ?? 0));
const arrivedNow = computed(() => whole(clock.value?.arrived ?? 0));

function Totals() {
  const { kinds } = palette.value;
  const total = (id: string, label: string, value: ReadonlySignal<string>, colour: string) => (
    <div>
      <dt>
        <i class="swatch" style={{ background: colour }} />
        {label}
      </dt>
      <dd data-testid={id}>{value}</dd>
    </div>
  );
  return (
    <dl class="totals">
      {total("inside", "Inside", insideNow, kinds.entrance)}
      {total("arrived", "Arrived", arrivedNow, kinds.exit)}
    </dl>
  );
}

function Charts() {
  const { times = [], inside = [], arrived = [], gauges: readings = [] } = figures.value ?? {};
  const { kinds, accent } = palette.value;
  return (
    <>
      <Chart
        label="People over time"
        times={times}
        series={[
          { values: inside, colour: kinds.entrance },
          { values: arrived, colour: kinds.exit },
        ]}
      />
      {gauges.value.map((gauge) => {
        const { values = [], count = 0 } = readings.find(({ id }) => id === gauge.id) ?? {};
        const isFlow = gauge.kind === "flow";
        return (
          <div key={gauge.id} class="gauge" data-testid="gauge">
            <header>
              <b title={gauge.id}>{gauge.id}</b>
              <IconButton
                icon={X}
                label={`Remove ${gauge.id}`}
                onClick={() => setGauges(gauges.value.filter((other) => other !== gauge))}
              />
            </header>
            <p>
              <strong>{values.at(-1)?.toFixed(2) ?? "–"}</strong> {isFlow ? "persons/s" : "persons/m²"}
              <span>{`${whole(count)} ${isFlow ? "crossed" : "in it"}`}</span>
            </p>
            <Chart label={`${gauge.id} over time`} times={times} series={[{ values, colour: accent }]} />
          </div>
        );
      })}
    </>
  );
}

const SOCIALITY = ["Coherent", "Partially social", "Totally social"];

function Metrics() {
  if (!figures.value) return null;
  const { collisions, travel_time, distance, energy, deadlock, sociality } = figures.value.metrics;
  return (
    <div class="metrics" data-testid="metrics">
      {deadlock !== null && <Fact label="Deadlock">{`at ${timeLabel(scene.value, deadlock)}`}</Fact>}
      <Fact label="Mean journey">
        {travel_time === null || distance === null
          ? "–"
          : `${metres(distance)} in ${travel_time.toFixed(0)} s`}
      </Fact>
      <Fact label="Collisions">{whole(collisions)}</Fact>
      <Fact label="Energy">{energy === null ? "–" : `${energy.toFixed(2)} W/kg`}</Fact>
      {sociality?.map((share, index) => (
        <Fact key={index} label={SOCIALITY[index] ?? ""}>{`${Math.round(100 * share)} % of the time`}</Fact>
      ))}
    </div>
  );
}

export const figuresPanel: Panel = {
  id: "figures",
  title: () => "Live figures",
  presents: true,
  Body: () => (
    <>
      <Totals />
      <Charts />
      <Metrics />
    </>
  ),
};
