import { X } from "lucide-preact";
import type { Planner } from "../generated/scene";
import { PLANNERS, profileIds } from "../scene/profiles";
import { clearProbe, isProbeBehind, probeAnswer, probeChoices, probeEnds } from "../state/probe";
import { scene } from "../state/run";
import { tool } from "../tools/current";
import { probe } from "../tools/probe";
import { CommandButton } from "../ui/controls";
import { Choice, NumberField } from "./fields/basic";
import type { Panel } from "./panel";

function Answer() {
  if (!probeEnds.value.to) return null;
  const { path, fault } = probeAnswer.value ?? {};
  if (!path) return <p class="quiet">{isProbeBehind.value && !fault ? "Searching…" : fault}</p>;
  return (
    <dl class={`totals ${isProbeBehind.value ? "behind" : ""}`}>
      <div>
        <dt>Length, m</dt>
        <dd data-testid="probe-length">{path.length.toFixed(2)}</dd>
      </div>
      <div>
        <dt>Cost</dt>
        <dd data-testid="probe-cost">{path.cost.toFixed(2)}</dd>
      </div>
    </dl>
  );
}

function Body() {
  const { profile, radius, planner } = probeChoices.value;
  const choose = (values: typeof probeChoices.value) =>
    (probeChoices.value = { ...probeChoices.value, ...values });
  return (
    <>
      <Answer />
      <Choice
        label="Profile"
        empty="adult"
        options={profileIds(scene.value).filter((id) => id !== "adult")}
        value={profile}
        onChange={(profile) => choose({ profile })}
      />
      <NumberField
        label="Radius"
        unit="m"
        empty="by profile"
        value={radius}
        onChange={(radius) => choose({ radius })}
      />
      <Choice
        label="Planner"
        empty="by profile"
        options={Object.keys(PLANNERS).filter((each) => each !== "shared")}
        names={PLANNERS}
        value={typeof planner === "object" ? planner.plugin : planner}
        onChange={(planner) => choose({ planner: planner as Planner | undefined })}
      />
      {probeEnds.value.from && (
        <CommandButton
          look="text"
          class="outlined"
          command={{ label: "Clear the probe", icon: X, run: clearProbe }}
        />
      )}
    </>
  );
}

export const probePanel: Panel = {
  id: "probe",
  title: () => "Path probe",
  isShown: () => tool.value === probe || Boolean(probeEnds.value.from),
  Body,
};
