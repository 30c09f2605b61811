import { roundStep } from "../geometry/point";
import { activeOverlays } from "../overlays";
import { legend, scene } from "../state/run";
import { isRaised, metresPerPixel } from "../view/camera";
import { palette, valueColours } from "../view/palette";
import { metres } from "./format";
import { RampKey } from "./legend-keys";
import { COLOURINGS } from "./view-bar";

function PeopleKey() {
  if (!legend.value) return null;
  const { scale, colour_by } = legend.value;
  const title = COLOURINGS[colour_by];
  if (scale.kind === "range")
    return <RampKey title={title} colours={palette.value.ramp} max={scale.max} unit={scale.unit} />;
  if (scale.names.length === 0) return null;
  // Beyond the palette the colours come round again, so a line may have several names.
  const colours = valueColours(legend.value);
  const namesOf = (colour: string) => scale.names.filter((_, index) => colours[index] === colour).join(", ");
  return (
    <div>
      <h3>{title}</h3>
      {[...new Set(colours.slice(0, scale.names.length))].map((colour) => (
        <div class="key" key={colour}>
          <i class="swatch" style={{ background: colour }} />
          <span title={namesOf(colour)}>{namesOf(colour)}</span>
        </div>
      ))}
    </div>
  );
}

export const Legend = () => (
  <aside class="island legend" aria-label="Legend">
    <PeopleKey />
    {activeOverlays.value.map(({ id, Legend: Key }) => Key && <Key key={id} />)}
  </aside>
);

/** The licence of the map's data asks for this wherever it is shown. */
export const MapCredit = () =>
  scene.value?.description?.includes("OpenStreetMap") ? (
    <small class="credit">© OpenStreetMap contributors</small>
  ) : null;

export function ScaleBar() {
  const length = roundStep(130 * metresPerPixel.value);
  return (
    <div class="scale-bar" data-testid="scale-bar">
      <i style={{ width: `${length / metresPerPixel.value}px` }} />
      {metres(length)}
      {isRaised.value && " at the centre"}
    </div>
  );
}
