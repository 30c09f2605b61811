// Lays a picture under the plan, and sets its scale by two clicks and a distance.
import { signal } from "@preact/signals";
import { Ruler } from "lucide-preact";
import type { Placement } from "../generated/protocol";
import { centreOf } from "../geometry/bounds";
import { add, distance, scale, subtract, type Point } from "../geometry/point";
import { submit } from "../link/edits";
import { sendFile } from "../link/files";
import { reported } from "../link/receive";
import { groundBounds } from "../state/items";
import { notify } from "../state/notices";
import { ask } from "../state/question";
import { background } from "../state/run";
import { sheet } from "../state/view";
import { readNumber } from "../ui/format";
import { zoom, toPixel } from "../view/camera";
import { trialPlacement } from "../view/layers/picture";
import { palette } from "../view/palette";
import { pointer, takeUp } from "./current";
import { selector } from "./selector";
import type { Tool } from "./tool";

export const PICTURE_TYPES = "image/png,image/jpeg,image/webp,image/gif";

const ends = signal<Point[]>([]);

export async function place(placement: Placement) {
  trialPlacement.value = placement;
  await submit({ type: "place_background", placement });
  trialPlacement.value = null;
}

export async function tracePicture(file: File) {
  sheet.value = null;
  const picture = await createImageBitmap(file).catch(() => null);
  if (!picture) return notify("error", `${file.name} is not a picture that this browser can read.`);
  if (!reported(await sendFile("PUT", "background", file))) return;
  const [across, along] = subtract(groundBounds.value.max, groundBounds.value.min);
  const metresPerPixel = Math.min(across / picture.width, along / picture.height);
  const origin = subtract(
    centreOf(groundBounds.value),
    scale([picture.width, picture.height], metresPerPixel / 2),
  );
  picture.close();
  await place({ origin, metres_per_pixel: metresPerPixel, opacity: 0.6 });
  takeUp(pictureScale);
}

async function askDistance(first: Point, second: Point) {
  const drawn = distance(first, second);
  const { choice, value } = await ask({
    title: "How far apart are these points?",
    input: { label: "Distance", value: drawn.toFixed(1), unit: "m" },
    choices: ["Cancel", "Set scale"],
  });
  ends.value = [];
  const [placement, factor] = [background.value?.placement, readNumber(value) / drawn];
  if (choice !== "Set scale" || !placement) return;
  if (!(factor > 0)) return notify("error", `“${value}” is not a distance in metres.`);
  const origin = add(first, scale(subtract(placement.origin, first), factor));
  await place({ ...placement, origin, metres_per_pixel: placement.metres_per_pixel * factor });
  // The picture keeps its size on the page.
  zoom(1 / factor, toPixel(first));
  takeUp(selector);
}

export const pictureScale: Tool = {
  id: "picture-scale",
  label: "Picture",
  icon: Ruler,
  hint: () =>
    ends.value.length > 0
      ? "Now click the other point."
      : "To set the scale, click two points a known distance apart. Drag to move it.",
  click({ at, reach }) {
    const [first] = ends.value;
    if (first && distance(first, at) < reach) return;
    ends.value = first ? [first, at] : [at];
    if (first) void askDistance(first, at);
  },
  drag(start) {
    const placement = background.value?.placement;
    if (!placement) return undefined;
    const moved = (at: Point) => ({ ...placement, origin: add(placement.origin, subtract(at, start.at)) });
    return { move: ({ at }) => (trialPlacement.value = moved(at)), end: ({ at }) => void place(moved(at)) };
  },
  cancel() {
    ends.value = [];
    trialPlacement.value = null;
  },
  paint(pen) {
    const colour = palette.value.accent;
    pen.line([...ends.value, ...(pointer.value ? [pointer.value.at] : [])].slice(0, 2), { colour });
    for (const end of ends.value) pen.dot(end, 4.5, { colour }, palette.value.paper);
  },
};
