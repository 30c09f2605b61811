import { Eye, EyeOff } from "lucide-preact";
import { keyOf } from "../scene/item";
import { scene } from "../state/run";
import { select, selectedKeys } from "../state/selection";
import { hiddenStoryboards, withMembers } from "../state/view";
import { IconButton } from "../ui/controls";
import { rounded } from "../ui/format";
import type { Panel } from "./panel";

function Visibility({ ids, name }: { ids: string[]; name: string }) {
  const isShown = ids.some((id) => !hiddenStoryboards.value.has(id));
  const toggle = () => (hiddenStoryboards.value = withMembers(hiddenStoryboards.value, ids, isShown));
  return (
    <IconButton
      icon={isShown ? Eye : EyeOff}
      label={`${isShown ? "Hide" : "Show"} ${name}`}
      onClick={toggle}
    />
  );
}

function Body() {
  const all = scene.value?.storyboards ?? [];
  return [...new Set(all.map(({ from }) => from))].map((source) => {
    const own = all.filter(({ from }) => from === source);
    return (
      <div key={source} class="list">
        <div>
          <h3>From {source}</h3>
          <Visibility ids={own.map(({ id }) => id)} name={`all from ${source}`} />
        </div>
        {own.map(({ id, share = 100 }) => (
          <div key={id}>
            <button
              class="button row"
              aria-pressed={selectedKeys.value.includes(keyOf("storyboard", id))}
              onClick={() => select(keyOf("storyboard", id))}
            >
              <span class="caption">{id}</span>
              <small>{rounded(share)} %</small>
            </button>
            <Visibility ids={[id]} name={id} />
          </div>
        ))}
      </div>
    );
  });
}

export const storyboards: Panel = {
  id: "storyboards",
  title: () => "Storyboards",
  isShown: () => Boolean(scene.value?.storyboards?.length),
  Body,
};
