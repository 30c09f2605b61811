import type { Crowd, Edit, Entrance } from "../../generated/scene";
import { edit, freshId } from "../../link/edits";
import { flowPlans } from "../../state/flow";
import { Choice } from "./basic";

/** What an entrance lets in once no plan sets its rate, in persons a second. */
const RATE = 1;

const hasArrivals = ({ rate, counts, arrivals }: Entrance) =>
  rate != null || Boolean(counts?.length) || Boolean(arrivals?.length);

export function FlowPlanField({ kind, source }: { kind: "crowd" | "entrance"; source: Crowd | Entrance }) {
  const ids = flowPlans.value.map(({ id }) => id);
  const fresh = freshId("flow plan", ids);
  function direct(id: string | undefined) {
    const next = { ...source, flow_plan: id, ...(id && { route: undefined }) };
    // A plan fills the scene unless a rate holds it back, and without one an entrance needs a rate.
    const isFirstPlan = id && !source.flow_plan && "rate" in source && typeof source.rate === "number";
    const rate = isFirstPlan
      ? { rate: undefined }
      : id || hasArrivals(next as Entrance)
        ? {}
        : { rate: RATE };
    const added: Edit[] = id === fresh ? [{ add: { flow_plan: { id } } }] : [];
    const change = { replace: { [kind]: kind === "entrance" ? { ...next, ...rate } : next } };
    return edit("Change flow plan", [...added, change]);
  }
  return (
    <Choice
      label="Flow plan"
      empty="none"
      options={[...ids, fresh]}
      names={{ [fresh]: "a new plan" }}
      value={source.flow_plan}
      onChange={direct}
    />
  );
}
