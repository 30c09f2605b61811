// The keys of a profile, a line each.
import type { ComponentChildren } from "preact";
import type { Conveyance, Profile } from "../generated/scene";
import { CONVEYANCES, FOLLOWERS, MODELS, PLANNERS } from "../scene/profiles";
import { scene, typicalPeople } from "../state/run";
import { Choice, NumberField, Toggle } from "./fields/basic";
import { DistributionField } from "./fields/distribution";

export interface Subject {
  profile: Profile;
  /** Those of the scene from which it inherits, nearest first. */
  ancestors: Profile[];
  change(values: Partial<Profile>): unknown;
}

type Field = (subject: Subject) => ComponentChildren;
type KeyOf<T> = { [K in keyof Profile]-?: NonNullable<Profile[K]> extends T ? K : never }[keyof Profile];

const inherited = <K extends keyof Profile>({ ancestors }: Subject, key: K) =>
  ancestors.find((ancestor) => ancestor[key] != null)?.[key];
const effective = <K extends keyof Profile>(subject: Subject, key: K) =>
  subject.profile[key] ?? inherited(subject, key);

/** An empty field shows what it inherits. */
function bound<K extends keyof Profile>(subject: Subject, key: K, fallback = "inherited") {
  const typical: Record<string, unknown> = {
    ...typicalPeople.value.find(({ id }) => id === subject.profile.id),
  };
  const value = (subject.profile[key] == null ? typical[key] : undefined) ?? inherited(subject, key);
  return {
    value: subject.profile[key],
    empty:
      typeof value === "number"
        ? String(Number(value.toPrecision(3)))
        : typeof value === "string"
          ? value
          : fallback,
    onChange: (next: unknown) => subject.change({ [key]: next }),
  };
}

const heading = (text: string) => () => <h3>{text}</h3>;

const number =
  (key: KeyOf<number>, label: string, unit?: string, fallback?: string) => (subject: Subject) => (
    <NumberField label={label} unit={unit} {...bound(subject, key, fallback)} />
  );

const varying =
  (key: "speed" | "delay" | "stairs_up" | "stairs_down", label: string, unit: string) =>
  (subject: Subject) => <DistributionField label={label} unit={unit} {...bound(subject, key)} />;

const choice =
  (
    key: "planner" | "side" | "follower" | "model",
    label: string,
    names: Record<string, string>,
    fallback: string,
  ) =>
  (subject: Subject) => {
    const field = bound(subject, key, fallback);
    const value = typeof field.value === "object" ? field.value?.plugin : field.value;
    return (
      <Choice
        label={label}
        options={Object.keys(names)}
        names={names}
        {...field}
        value={value}
        empty={`(${names[field.empty] ?? field.empty})`}
      />
    );
  };

const toggle = (key: KeyOf<boolean>, label: string, fallback: boolean) => (subject: Subject) => (
  <Toggle
    label={label}
    value={effective(subject, key) ?? fallback}
    onChange={(value) => subject.change({ [key]: value })}
  />
);

const when = (isShown: (subject: Subject) => boolean, field: Field) => (subject: Subject) =>
  isShown(subject) && field(subject);
const plansInCorridors = (subject: Subject) => effective(subject, "planner") === "corridor";
const looksAhead = (subject: Subject) => effective(subject, "follower") !== "irm";

/** The nearest profile that speaks of streams decides. */
function streams({ profile, ancestors }: Subject) {
  const decider = [profile, ...ancestors].find(({ stream, motivation }) => (stream ?? motivation) != null);
  return decider !== undefined && decider.stream !== false;
}

const stream = (subject: Subject) => (
  <Toggle
    label="Goes with streams"
    value={streams(subject)}
    onChange={(stream) => subject.change({ stream })}
  />
);

const motivation = (subject: Subject) => (
  <>
    <DistributionField label="Motivation" most={1} {...bound(subject, "motivation", "0")} />
    <p class="quiet">From 0 for a stroller to 1 for a pusher.</p>
  </>
);

/** Parameters belong to one model, so they go when it does. */
const model = (subject: Subject) =>
  choice(
    "model",
    "Model",
    MODELS,
    "default",
  )({
    ...subject,
    change: (values) => subject.change({ ...values, model_parameters: undefined }),
  });

function modelParameters({ profile, change }: Subject) {
  const own = profile.model_parameters ?? {};
  const others = (name: string) => Object.entries(own).filter(([other]) => other !== name);
  const known = typicalPeople.value.find(({ id }) => id === profile.id)?.model_parameters ?? [];
  return known.map(({ name, value }) => (
    <NumberField
      key={name}
      label={name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ")}
      empty={String(Number(value.toPrecision(4)))}
      value={own[name]}
      onChange={(next) =>
        change({
          model_parameters: Object.fromEntries(
            next === undefined ? others(name) : [...others(name), [name, next]],
          ),
        })
      }
    />
  ));
}

function conveyances(subject: Subject) {
  const shunned = effective(subject, "never_uses") ?? [];
  const set = (which: Conveyance, isUsed: boolean) =>
    subject.change({ never_uses: isUsed ? shunned.filter((other) => other !== which) : [...shunned, which] });
  return (Object.keys(CONVEYANCES) as Conveyance[]).map((which) => (
    <Toggle
      key={which}
      label={`Uses ${CONVEYANCES[which].toLowerCase()}`}
      value={!shunned.includes(which)}
      onChange={(isUsed) => set(which, isUsed)}
    />
  ));
}

/** A row for each kind of region and of connection in the scene, with its weight and its speed factor. */
function terrain({ profile, ancestors, change }: Subject) {
  const { regions = [], connections = [], lifts = [] } = scene.value ?? {};
  const grounds = new Set([...regions.map(({ kind }) => kind), ...Object.keys(profile.speed_factors ?? {})]);
  const ways = [...connections.map(({ kind = "stairs" }) => kind), ...lifts.map(() => "lift")];
  const kinds = new Set([
    ...grounds,
    ...ways.filter((kind) => kind !== "level"),
    ...Object.keys(profile.weights ?? {}),
  ]);
  if (kinds.size === 0) return <p class="quiet">Draw a region or stairs to weigh them here.</p>;
  const cell = (key: "weights" | "speed_factors", kind: string, label: string) => {
    const valueIn = (owner: Profile) => new Map(Object.entries(owner[key] ?? {})).get(kind);
    const others = Object.entries(profile[key] ?? {}).filter(([other]) => other !== kind);
    return (
      <NumberField
        bare
        label={`${label} ${kind}`}
        unit="×"
        empty={String(ancestors.map(valueIn).find((value) => value !== undefined) ?? 1)}
        value={valueIn(profile)}
        onChange={(value) =>
          change({ [key]: Object.fromEntries(value === undefined ? others : [...others, [kind, value]]) })
        }
      />
    );
  };
  return (
    <>
      <div class="field pair">
        <span />
        <small>Cost</small>
        <small>Speed</small>
      </div>
      {[...kinds].map((kind) => (
        <div key={kind} class="field pair">
          <span title={kind}>{kind}</span>
          {cell("weights", kind, "Cost of")}
          {grounds.has(kind) && cell("speed_factors", kind, "Speed on")}
        </div>
      ))}
    </>
  );
}

export const PROFILE_FIELDS: Field[] = [
  heading("Body and pace"),
  number("radius", "Radius", "m"),
  varying("speed", "Speed", "m/s"),
  varying("stairs_up", "Up stairs", "m/s"),
  varying("stairs_down", "Down stairs", "m/s"),
  number("time_gap", "Time gap", "s"),
  varying("delay", "Delay", "s"),
  heading("Among others"),
  model,
  modelParameters,
  stream,
  when(streams, motivation),
  heading("Ground"),
  terrain,
  conveyances,
  heading("Finding the way"),
  choice("planner", "Planner", PLANNERS, "shared"),
  when(plansInCorridors, number("clearance", "Clearance", "m", "0")),
  when(
    plansInCorridors,
    choice("side", "Keeps to", { left: "the left", right: "the right" }, "neither side"),
  ),
  toggle("avoids_jams", "Avoids jams", true),
  heading("Following a route"),
  choice("follower", "Follower", FOLLOWERS, "disc_miran"),
  when(looksAhead, number("look_ahead", "Looks ahead", "m", "5")),
  when(looksAhead, number("sampling", "Sampling", "m", "1")),
  when(looksAhead, number("shortcut_limit", "Shortcut limit", "×", "none")),
];
