import { COMMAND_GROUPS } from "../commands";
import { sheet } from "../state/view";
import { Keys } from "./controls";
import { Dialogue } from "./dialogue";

const GESTURES = {
  Pan: "Drag bare ground, middle button, two fingers",
  Zoom: "Wheel, pinch",
  "Orbit in 3D": "Right button, Alt and scroll, three fingers",
  Draw: "Drag, or click point by point",
  "Straight line": "Hold Shift",
  "No snapping": "Hold Alt",
  "Select several": "Hold Shift, and click or drag a box",
  "Remove a corner": "Double-click it",
  "Why someone waits": "Click them",
};

export const Help = () => (
  <Dialogue title="Help" class="help" onClose={() => (sheet.value = null)}>
    <dl class="gestures">
      {Object.entries(GESTURES).map(([what, how]) => (
        <div key={what}>
          <dt>{what}</dt>
          <dd>{how}</dd>
        </div>
      ))}
    </dl>
    <div class="columns">
      {Object.entries(COMMAND_GROUPS).map(([title, commands]) => (
        <section key={title}>
          <h3>{title}</h3>
          {commands.map(
            ({ label, shortcuts }) =>
              shortcuts?.[0] && (
                <p key={label} aria-keyshortcuts={shortcuts[0]}>
                  {label}
                  <Keys shortcut={shortcuts[0]} />
                </p>
              ),
          )}
        </section>
      ))}
    </div>
  </Dialogue>
);
