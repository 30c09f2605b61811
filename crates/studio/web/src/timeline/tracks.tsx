import { signal } from "@preact/signals";
import { pixelsApart, type Pixel } from "../geometry/point";
import type { Item } from "../scene/item";
import { KINDS } from "../scene/kinds";
import { spansOf, type Span } from "../scene/time";
import { scene } from "../state/run";
import { select, selectedKeys } from "../state/selection";
import { palette } from "../view/palette";
import { follow, percent, timeAt, timedItems } from "./scale";
import { headTime } from "./scrubber";
import { SpanBar, spanLabel, spanStyle } from "./span";
import { addWindow, freshSpanLength } from "./windows";

/** A town has thousands of things, so the shelf holds the first and whatever is selected. */
const MOST_CHIPS = 60;

/** What is being dragged in, and the time at which it would land. */
const carried = signal<{ item: Item; pixel: Pixel; time?: number } | null>(null);

function landing({ clientX, clientY }: PointerEvent): number | undefined {
  const lane = document.elementFromPoint(clientX, clientY)?.closest(".tracks")?.querySelector(".lane");
  return lane ? timeAt(clientX, lane) : undefined;
}

function carry(item: Item, press: PointerEvent) {
  const move = (event: PointerEvent) => {
    const pixel = { x: event.clientX, y: event.clientY };
    if (carried.value || pixelsApart(pixel, { x: press.clientX, y: press.clientY }) > 4)
      carried.value = { item, pixel, time: landing(event) };
  };
  follow(press, move, (release) => {
    const time = carried.value?.time;
    carried.value = null;
    if (!release) return;
    select(item.key);
    if (time !== undefined) void addWindow(item, time);
  });
}

const Chip = ({ item }: { item: Item }) => (
  <button
    class="chip"
    data-testid="chip"
    title={`${KINDS[item.kind].label} ${item.id}`}
    aria-pressed={selectedKeys.value.includes(item.key)}
    onPointerDown={(press) => carry(item, press)}
    onClick={({ detail }) => detail === 0 && select(item.key)}
  >
    <i class="swatch" style={{ background: palette.value.kinds[item.kind] }} />
    <span>{item.id}</span>
  </button>
);

function Landing() {
  const { item, pixel, time } = carried.value ?? {};
  const span: Span | undefined = time === undefined ? undefined : [time, time + freshSpanLength()];
  return (
    <div class="track">
      <span />
      <div class="lane landing">
        {item && span ? (
          <div class="span" style={spanStyle(item, span)}>
            <span>{spanLabel(span)}</span>
          </div>
        ) : (
          "Drag something here to set when it exists"
        )}
      </div>
      {item && pixel && (
        <div class="chip carried" style={{ left: `${pixel.x}px`, top: `${pixel.y}px` }}>
          {item.id}
        </div>
      )}
    </div>
  );
}

const Head = () => (
  <div class="track head-line">
    <span />
    <div>
      <i style={{ left: percent(headTime.value) }} />
    </div>
  </div>
);

export function Tracks() {
  const isSelected = (item: Item) => selectedKeys.value.includes(item.key);
  const always = timedItems.value.filter((item) => !item.active);
  const listed = always.filter((item) => item.kind !== "region").slice(0, MOST_CHIPS);
  const shelf = [
    ...always.filter((item) => isSelected(item) && !listed.includes(item)).slice(0, MOST_CHIPS),
    ...listed,
  ];
  return (
    <>
      <div class="tracks" data-testid="tracks">
        <div class="rows">
          {timedItems.value.map(
            (item) =>
              item.active && (
                <div key={item.key} class="track">
                  <Chip item={item} />
                  <div class="lane">
                    {spansOf(scene.value, item.active).map((span, index) => (
                      <SpanBar key={index} item={item} index={index} span={span} />
                    ))}
                  </div>
                </div>
              ),
          )}
        </div>
        <Landing />
        <Head />
      </div>
      <div class="track">
        <h3>Without a span</h3>
        <div class="shelf">
          {shelf.map((item) => (
            <Chip key={item.key} item={item} />
          ))}
        </div>
      </div>
    </>
  );
}
