import { useSignal } from "@preact/signals";
import type { FlowPlan } from "../generated/scene";
import { edit } from "../link/edits";
import { cut, FLOW_OVERLAYS } from "../overlays/flow";
import { chosenPlan, flowPlans, studiedPlan } from "../state/flow";
import { shownOverlays, withMembers } from "../state/view";
import { Slider } from "../ui/controls";
import { Choice, Fact, Toggle } from "./fields/basic";
import type { Panel } from "./panel";

function Capacity() {
  if (!shownOverlays.value.has("minimum-cut")) return null;
  if (!cut.value) return <p class="quiet">Planning…</p>;
  const { capacity, rate, remarks } = cut.value;
  return (
    <>
      <dl class="totals">
        <div>
          <dt>Capacity, m</dt>
          <dd data-testid="flow-capacity">{capacity.toFixed(1)}</dd>
        </div>
        <div>
          <dt>Persons/s</dt>
          <dd>{rate.toFixed(1)}</dd>
        </div>
      </dl>
      {remarks.map((remark) => (
        <p key={remark} class="quiet">
          {remark}
        </p>
      ))}
    </>
  );
}

const CONTROLS = {
  congestion: { label: "Congestion", max: 2 },
  cooperation: { label: "Cooperation", max: 1 },
};

/** Acts while it is dragged, and the whole drag is one undo step. */
function Control({ plan, name }: { plan: FlowPlan; name: keyof typeof CONTROLS }) {
  const [{ label, max }, set] = [CONTROLS[name], plan[name] ?? 1];
  const drag = useSignal<{ gesture: string; value: number; sent: Promise<unknown> } | null>(null);
  if (typeof set !== "number") return <Fact label={label}>varies with time</Fact>;
  function onInput(value: number) {
    const gesture = drag.value?.gesture ?? `${name} ${Math.random()}`;
    const change = { replace: { flow_plan: { ...plan, [name]: value } } };
    drag.value = { gesture, value, sent: edit(`Change ${name}`, [change], { gesture }) };
  }
  async function onChange() {
    const last = drag.value;
    await last?.sent;
    if (drag.value === last) drag.value = null;
  }
  const value = drag.value?.value ?? set;
  return (
    <Slider {...{ label, max, value, onInput, onChange }} min={0} step={0.05} shown={value.toFixed(2)} />
  );
}

function Body() {
  const plans = flowPlans.value;
  const shown = plans.filter(({ id }) => id === (studiedPlan.value ?? id));
  return (
    <>
      <Capacity />
      {plans.length > 0 && (
        <Choice
          label="Flow of"
          empty="all sources"
          options={plans.map(({ id }) => id)}
          value={studiedPlan.value}
          onChange={(id) => (chosenPlan.value = id)}
        />
      )}
      {shown.map((plan) => (
        <div key={plan.id} class="plan-controls" role="group" aria-label={plan.id}>
          {plans.length > 1 && <span>{plan.id}</span>}
          <Control plan={plan} name="congestion" />
          <Control plan={plan} name="cooperation" />
        </div>
      ))}
      {FLOW_OVERLAYS.map(({ id, label }) => (
        <Toggle
          key={id}
          label={label}
          value={shownOverlays.value.has(id)}
          onChange={(isOn) => (shownOverlays.value = withMembers(shownOverlays.value, [id], isOn))}
        />
      ))}
    </>
  );
}

export const flowPanel: Panel = {
  id: "flow",
  title: () => "Flow",
  isShown: () => flowPlans.value.length > 0 || FLOW_OVERLAYS.some(({ id }) => shownOverlays.value.has(id)),
  presents: true,
  Body,
};
