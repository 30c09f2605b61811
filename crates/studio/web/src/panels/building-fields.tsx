// The inspector's fields for connections, lifts and routes.
import type { Connection, ConnectionKind, Lift, Route } from "../generated/scene";
import { runOf } from "../geometry/flight";
import { edit } from "../link/edits";
import { CONNECTION_KINDS, CONNECTION_NAMES } from "../scene/connections";
import { DEFAULT_WIDTHS } from "../scene/item";
import { listOf } from "../scene/kinds";
import { levelOf, levels } from "../state/floors";
import { scene } from "../state/run";
import { metres } from "../ui/format";
import type { Bind } from "./element-fields";
import { Choice, Fact, NumberField, Toggle } from "./fields/basic";

const floorIds = () => levels.value.map(({ id }) => id).reverse();

export function connectionFields(connection: Connection, bind: Bind<Connection>) {
  const { kind = "stairs", from, to, line, one_way = false } = connection;
  const rise = Math.abs((levelOf(to)?.height ?? 0) - (levelOf(from)?.height ?? 0));
  const slope = Math.round((Math.atan2(rise, runOf(line, connection.width ?? 2)) * 180) / Math.PI);
  const change = (values: Partial<Connection>) =>
    edit("Change connection", [{ replace: { connection: { ...connection, ...values } } }]);
  const reversed = { from: to, to: from, line: line.toReversed() as Connection["line"] };
  return (
    <>
      <Choice
        label="Kind"
        options={CONNECTION_KINDS}
        names={CONNECTION_NAMES}
        value={kind}
        onChange={(next) => change({ kind: next as ConnectionKind, speed: undefined })}
      />
      <Choice label="From" options={floorIds().filter((id) => id !== to)} {...bind("from")} />
      <Choice label="To" options={floorIds().filter((id) => id !== from)} {...bind("to")} />
      <NumberField label="Width" unit="m" empty={String(DEFAULT_WIDTHS.connection)} {...bind("width")} />
      <Fact label="Rise">{`${metres(rise)}, at ${slope}°`}</Fact>
      {kind === "escalator" ? (
        <NumberField label="Belt speed" unit="m/s" empty="0.5" {...bind("speed")} />
      ) : (
        <Toggle label="One way" {...bind("one_way")} value={one_way} />
      )}
      {(one_way || kind === "escalator") && (
        <button class="button text outlined" onClick={() => change(reversed)}>
          Reverse
        </button>
      )}
    </>
  );
}

export function liftFields({ floors }: Lift, bind: Bind<Lift>) {
  const serve = (id: string, isServed: boolean) =>
    bind("floors").onChange(
      (isServed ? [...floors, id] : floors.filter((other) => other !== id)) as Lift["floors"],
    );
  return (
    <>
      <NumberField label="Capacity" unit="persons" empty="8" {...bind("capacity")} />
      <NumberField label="Speed" unit="m/s" empty="1" {...bind("speed")} />
      <NumberField label="Door time" unit="s" empty="4" {...bind("door_time")} />
      <h3>Stops at</h3>
      {floorIds().map((id) => (
        <Toggle
          key={id}
          label={id}
          value={floors.includes(id)}
          onChange={(isServed) => serve(id, isServed)}
        />
      ))}
    </>
  );
}

export function routeFields(route: Route, bind: Bind<Route>) {
  const { id, line } = route;
  // A crowd has set off already, so its route holds from the start. Replacing the route takes it there too.
  const sources = (["entrance", "crowd"] as const).flatMap((kind) =>
    (listOf(scene.value, kind) ?? []).map((source) => ({ kind, source })),
  );
  return (
    <>
      <h3>{sources.length > 0 ? "Followed by" : "Draw an entrance or a crowd to follow it"}</h3>
      {sources.map(({ kind, source }) => (
        <Toggle
          key={`${kind}:${source.id}`}
          label={source.id}
          value={source.route === id}
          onChange={(follows) =>
            edit(
              "Give route",
              [
                { replace: { route } },
                { replace: { [kind]: { ...source, route: follows ? id : undefined } } },
              ],
              {
                fromStart: kind === "crowd",
              },
            )
          }
        />
      ))}
      <button
        class="button text outlined"
        onClick={() => bind("line").onChange(line.toReversed() as Route["line"])}
      >
        Reverse
      </button>
    </>
  );
}
