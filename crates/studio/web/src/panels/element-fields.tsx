// The inspector's fields for each kind of element.
import { X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Crowd, Entrance } from "../generated/scene";
import { edit } from "../link/edits";
import { stopLabel } from "../scene/journeys";
import type { ElementKind, Elements } from "../scene/kinds";
import { weighted, weightOf } from "../scene/weights";
import { scene } from "../state/run";
import { IconButton } from "../ui/controls";
import { whole } from "../ui/format";
import { connectionFields, liftFields, routeFields } from "./building-fields";
import { Choice, Fact, NumberField, TextField, TimeField, Toggle } from "./fields/basic";
import { DistributionField } from "./fields/distribution";
import { FlowPlanField } from "./fields/flow-plan";
import { GroupsField } from "./fields/groups";
import { SharesField } from "./fields/shares";

/** Gives a field the value of one key of the element, and the means to change it. */
export type Bind<T> = <K extends keyof T>(
  key: K,
) => { value: T[K]; onChange(value: T[K] | undefined): unknown };

const BUILT_IN_PROFILES = ["design_adult", "imo_passengers"];
const ids = (list: { id: string }[] = []) => list.map(({ id }) => id);

function people(bind: Bind<Crowd | Entrance>) {
  const profiles = [...new Set([...ids(scene.value?.profiles), ...BUILT_IN_PROFILES])].filter(
    (id) => id !== "adult",
  );
  return (
    <>
      <SharesField
        label="Heading for"
        empty="the quickest exit"
        options={ids(scene.value?.exits)}
        {...bind("to")}
      />
      <SharesField label="Profile" empty="adult" options={profiles} {...bind("profile")} />
      <GroupsField label="Come in" {...bind("groups")} />
      {scene.value?.routes?.length ? (
        <Choice label="Route" empty="their own way" options={ids(scene.value.routes)} {...bind("route")} />
      ) : null}
    </>
  );
}

function rateFields({ rate, arrivals, counts, flow_plan }: Entrance, bind: Bind<Entrance>) {
  if (arrivals?.length || counts?.length)
    return <Fact label="Rate">{arrivals?.length ? "listed arrivals" : "counts by interval"}</Fact>;
  const empty = flow_plan ? "by plan" : undefined;
  return (
    <>
      {typeof rate === "number" || rate == null ? (
        <NumberField label="Rate" unit="persons/s" empty={empty} {...bind("rate")} value={rate} />
      ) : (
        <Fact label="Rate">varies with time</Fact>
      )}
      <NumberField label="People in all" empty="no limit" {...bind("count")} />
    </>
  );
}

export const ELEMENT_FIELDS: {
  [K in ElementKind]?: (element: Elements[K], bind: Bind<Elements[K]>) => ComponentChildren;
} = {
  connection: connectionFields,
  lift: liftFields,
  route: routeFields,
  barrier: (_, bind) => <NumberField label="Thickness" unit="m" empty="0.2" {...bind("width")} />,
  flow_line: ({ two_way = false, line }, bind) => (
    <>
      <NumberField label="Width" unit="m" empty="2" {...bind("width")} />
      <NumberField label="Strength" unit="×" empty="3" {...bind("strength")} />
      <Toggle label="Both ways" {...bind("two_way")} value={two_way} />
      {!two_way && (
        <button class="button text outlined" onClick={() => bind("line").onChange(line.toReversed())}>
          Reverse
        </button>
      )}
    </>
  ),
  region: ({ kind }, bind) => (
    <>
      <TextField label="Kind" {...bind("kind")} />
      <NumberField
        label="A metre costs"
        unit="m"
        empty="1"
        value={weightOf(scene.value, kind)}
        onChange={(weight) => edit("Change weight", [weighted(scene.value, kind, weight)])}
      />
      <p class="quiet">Adults avoid every region of this kind above 1, and prefer it below.</p>
    </>
  ),
  crowd: (crowd, bind) => (
    <>
      {crowd.positions?.length ? (
        <Fact label="People">{whole(crowd.positions.length)}</Fact>
      ) : (
        <NumberField label="People" {...bind("count")} />
      )}
      {people(bind as Bind<Crowd | Entrance>)}
      <FlowPlanField kind="crowd" source={crowd} />
      <DistributionField label="Delay" unit="s" empty="by profile" {...bind("delay")} />
    </>
  ),
  entrance: (entrance, bind) => (
    <>
      {rateFields(entrance, bind)}
      {people(bind as Bind<Crowd | Entrance>)}
      <FlowPlanField kind="entrance" source={entrance} />
    </>
  ),
  area: ({ queue, wander = true }, bind) => (
    <>
      <NumberField label="Visited by" unit="%" empty="0" {...bind("share")} />
      {queue ? (
        <>
          <NumberField
            label="Servers"
            empty="1"
            value={queue.servers}
            onChange={(servers) => bind("queue").onChange({ ...queue, servers })}
          />
          <DistributionField
            label="Service"
            unit="s"
            value={queue.service}
            onChange={(service = 0) => bind("queue").onChange({ ...queue, service })}
          />
          <button class="button text outlined" onClick={() => bind("queue").onChange(undefined)}>
            Remove the queue
          </button>
        </>
      ) : (
        <>
          <DistributionField label="Stay" unit="s" empty="0" {...bind("dwell")} />
          <TimeField label="At least until" empty="any time" {...bind("until")} />
          {scene.value?.signals?.length ? (
            <Choice
              label="Wait for"
              empty="no signal"
              options={ids(scene.value.signals)}
              {...bind("signal")}
            />
          ) : null}
          <Toggle label="Visitors stroll about" {...bind("wander")} value={wander} />
        </>
      )}
    </>
  ),
  storyboard: ({ via = [] }, bind) => (
    <>
      <Choice
        label="From"
        options={[...ids(scene.value?.entrances), ...ids(scene.value?.crowds)]}
        {...bind("from")}
      />
      <NumberField label="Followed by" unit="%" empty="100" {...bind("share")} />
      {via.map((stop, index) => (
        <Fact key={index} label={`Stop ${index + 1}`}>
          <div class="inline">
            <span>{stopLabel(stop)}</span>
            <IconButton
              icon={X}
              label={`Remove stop ${index + 1}`}
              onClick={() => bind("via").onChange(via.toSpliced(index, 1))}
            />
          </div>
        </Fact>
      ))}
      <Choice
        key={via.length}
        label="Next stop"
        empty="Add…"
        value={undefined}
        options={ids(scene.value?.areas)}
        onChange={(id) => id && bind("via").onChange([...via, id])}
      />
      <SharesField
        label="Ending at"
        empty="the source’s exits"
        options={ids(scene.value?.exits)}
        {...bind("to")}
      />
    </>
  ),
  moving_obstacle: ({ repeat = false }, bind) => (
    <>
      <NumberField label="Length" unit="m" {...bind("length")} />
      <NumberField label="Width" unit="m" {...bind("width")} />
      <Toggle label="Repeats its path" {...bind("repeat")} value={repeat} />
    </>
  ),
};
