// The pitch, the ball, the score and the graph of passes of each game.
import { computed } from "@preact/signals";
import type { Clock, GameView } from "../generated/protocol";
import type { Game } from "../generated/scene";
import { add, scale, type Point } from "../geometry/point";
import { clock, scene } from "../state/run";
import { floorIndex } from "../state/view";
import { LineKey } from "../ui/legend-keys";
import { metresPerPixel, toPixel } from "../view/camera";
import { palette } from "../view/palette";
import type { Pen } from "../view/pen";
import { shownTime } from "../view/people/crowd";
import type { Overlay } from "./overlay";

/** In metres, and larger than life so that it shows. */
const BALL_RADIUS = 0.22;

// The people are drawn a little behind the clock, so the last few readings are kept.
let kept: Clock[] = [];
const readings = computed(() => {
  const latest = clock.value;
  if (!latest?.games.length) return (kept = []);
  return (kept = [...kept.filter(({ time }) => time < latest.time).slice(-3), latest]);
});

/** A game at the time that the people are drawn for. */
function shown(index: number): GameView | undefined {
  const [all, time] = [readings.value, shownTime.value];
  const next = all.findIndex((reading) => reading.time >= time);
  const [early, late] = [all[next - 1], all.at(next)];
  const [from, to] = [early?.games[index], late?.games[index]];
  if (!early || !late || !from || !to || from.passes.length !== to.passes.length) return to;
  const share = (time - early.time) / (late.time - early.time);
  const between = (one: Point | undefined, other: Point) =>
    add(scale(one ?? other, 1 - share), scale(other, share));
  return {
    ...to,
    ball: to.ball && between(from.ball ?? undefined, to.ball),
    passes: to.passes.map((pass, link) => {
      const earlier = from.passes[link]?.line;
      return { ...pass, line: [between(earlier?.[0], pass.line[0]), between(earlier?.[1], pass.line[1])] };
    }),
  };
}

function paintGame(pen: Pen, { pitch, goal }: Game, { passes, ball, goals, attacks, outcome }: GameView) {
  const [{ accent, ink, paper, wall }, [[left, bottom], [right, top]]] = [palette.value, pitch];
  const corners: Point[] = [pitch[0], [right, bottom], pitch[1], [left, top]];
  pen.line(corners, { colour: wall, width: 1.5, opacity: 0.6 }, true);
  pen.line(goal, { colour: ink, width: 5 });
  for (const { line, share, is_usable } of passes) {
    const [colour, opacity] = is_usable ? [accent, 0.75] : [wall, 0.15 + 0.3 * share];
    pen.line(line, { colour, opacity, width: 0.75 + 2.75 * share });
  }
  if (ball) pen.dot(ball, Math.max(4, BALL_RADIUS / metresPerPixel.value), { colour: ink }, paper);
  const score = `Goals ${goals}, attacks ${attacks}`;
  const { x, y } = toPixel([(left + right) / 2, Math.max(bottom, top)]);
  pen.label(
    outcome ? `${score} (${outcome})` : score,
    { x, y: y + 18 },
    outcome === "goal" ? accent : ink,
    true,
  );
}

function paint(pen: Pen) {
  scene.value?.games?.forEach((game, index) => {
    const view = shown(index);
    if (view?.floor === floorIndex.value) paintGame(pen, game, view);
  });
}

const Legend = () =>
  scene.value?.games?.length ? (
    <div>
      <h3>Passes, as thick as their flow</h3>
      <LineKey colour={palette.value.accent} text="Usable" />
      <LineKey colour={palette.value.wall} text="Too long or marked" />
    </div>
  ) : null;

export const games: Overlay = { id: "games", label: "Games", paint, Legend };
