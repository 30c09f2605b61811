import { computed } from "@preact/signals";
import { lengthOf } from "../geometry/line";
import { send } from "../link/socket";
import { MODELS } from "../scene/profiles";
import { timeLabel } from "../scene/time";
import { person, scene } from "../state/run";
import { metres } from "../ui/format";
import { Fact } from "./fields/basic";
import type { Panel } from "./panel";

const id = computed(() => person.value?.id);

const MOST_NAMED = 4;

function companionsLabel(ids: number[]) {
  if (ids.length > MOST_NAMED) return `with ${ids.length} others`;
  return ids.length === 0
    ? "the last one inside"
    : `with ${ids.length > 1 ? "people" : "person"} ${ids.join(", ")}`;
}

function modelLabel(model: string) {
  const name = model.replace(/\+stream$/, "");
  return `${new Map(Object.entries(MODELS)).get(name) ?? name}${name === model ? "" : " with Stream"}`;
}

function Body() {
  if (!person.value) return null;
  const {
    doing,
    remarks,
    behind,
    goal,
    later_stops,
    route,
    position,
    speed,
    free_speed,
    source,
    profile,
    start_time,
    model,
    group,
    distance,
  } = person.value;
  return (
    <>
      <p class="doing">This person {doing}.</p>
      {remarks.map((remark) => (
        <p key={remark} class="quiet">
          {remark}
        </p>
      ))}
      <Fact label="Heading for">{[goal ?? "nowhere", ...later_stops].join(" → ")}</Fact>
      {route.length > 0 && <Fact label="Way to go">{metres(lengthOf([position, ...route]))}</Fact>}
      <Fact label="Has walked">{metres(distance)}</Fact>
      <Fact label="Speed">{`${speed.toFixed(2)} of ${free_speed.toFixed(2)} m/s`}</Fact>
      <Fact label="From">{`${source}, at ${timeLabel(scene.value, start_time)}`}</Fact>
      <Fact label="Profile">{profile}</Fact>
      {model !== null && <Fact label="Model">{modelLabel(model)}</Fact>}
      {group && <Fact label={`Group ${group.number}`}>{companionsLabel(group.companions)}</Fact>}
      {group?.state && <Fact label="Together">{group.state}</Fact>}
      {behind !== null && (
        <button class="button text outlined" onClick={() => send({ type: "pick", id: behind })}>
          See who is in the way
        </button>
      )}
    </>
  );
}

export const personPanel: Panel = {
  id: "person",
  title: () => `Person ${id.value}`,
  isShown: () => id.value !== undefined,
  presents: true,
  Body,
};
