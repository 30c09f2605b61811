import type { Edit, Scene } from "../generated/scene";

const adultOf = (scene: Scene | null) => scene?.profiles?.find(({ id }) => id === "adult");

/** What a metre of a kind of region costs the adult, from whom other profiles inherit. */
export const weightOf = (scene: Scene | null, kind: string) =>
  Object.entries(adultOf(scene)?.weights ?? {}).find(([other]) => other === kind)?.[1];

export function weighted(scene: Scene | null, kind: string, weight: number | undefined): Edit {
  const adult = adultOf(scene);
  const others = Object.entries(adult?.weights ?? {}).filter(([other]) => other !== kind);
  const profile = {
    ...adult,
    id: "adult",
    weights: Object.fromEntries(weight === undefined ? others : [...others, [kind, weight]]),
  };
  return adult ? { replace: { profile } } : { add: { profile } };
}
