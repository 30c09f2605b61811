import { computed, effect, signal } from "@preact/signals";
import { MeshBasicMaterial, TextureLoader, type Texture } from "three";
import type { Placement } from "../../generated/protocol";
import { background } from "../../state/run";
import { FLAT, panel } from "../gl/shapes";
import { layer, ORDER } from "../gl/space";

/** Where the picture is while it is being dragged or faded. */
export const trialPlacement = signal<Placement | null>(null);

export function pictureLayer() {
  const url = computed(() => background.value?.url);
  const texture = signal<Texture<HTMLImageElement> | null>(null);
  effect(() => {
    const wanted = url.value;
    texture.value = null;
    if (!wanted) return;
    const loading = new TextureLoader().load(
      wanted,
      (loaded) => url.peek() === wanted && (texture.value = loaded),
    );
    loading.anisotropy = 4;
    return () => loading.dispose();
  });
  return layer(() => {
    const [map, placement] = [texture.value, trialPlacement.value ?? background.value?.placement];
    if (!map || !placement) return [];
    const { origin, metres_per_pixel: scale, opacity } = placement;
    const material = new MeshBasicMaterial({ ...FLAT, map, opacity });
    return [panel(origin, map.image.width * scale, map.image.height * scale, material, ORDER.picture)];
  });
}
