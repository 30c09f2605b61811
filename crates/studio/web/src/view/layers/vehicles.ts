import { effect } from "@preact/signals";
import { plank } from "../../geometry/line";
import { add, scale, type Point } from "../../geometry/point";
import { elementOf } from "../../scene/item";
import { poseOf } from "../../scene/moving";
import { itemsOf } from "../../state/items";
import { start } from "../../state/run";
import { rise } from "../camera";
import { blocks } from "../gl/shapes";
import { layer, ORDER, zero } from "../gl/space";
import { mixed, palette } from "../palette";
import { shownTime } from "../people/crowd";

const vehicles = () => itemsOf("moving_obstacle").flatMap((item) => elementOf(item, "moving_obstacle") ?? []);

/** Moving obstacles, where they are at the time that the people are drawn for. */
export function vehicleLayer() {
  const group = layer(() =>
    vehicles().map((vehicle) => {
      const colour = palette.value.kinds.moving_obstacle;
      // Built about the GPU's zero, so that it turns about its own centre.
      const ends = [-0.5, 0.5].map((share) => add([...zero.value], scale([vehicle.length, 0], share))) as [
        Point,
        Point,
      ];
      const box = { polygon: [plank(ends, vehicle.width)], height: Math.min(2.8, 1.1 * vehicle.width) };
      const mesh = blocks([box], mixed(colour, "#ffffff", 0.2), colour, ORDER.raised);
      mesh.userData.vehicle = vehicle;
      return mesh;
    }),
  );
  effect(() => {
    void palette.value;
    vehicles().forEach((vehicle, index) => {
      const [mesh, pose] = [group.children[index], poseOf({ start: start.value }, vehicle, shownTime.value)];
      if (!mesh) return;
      mesh.visible = Boolean(pose);
      if (!pose) return;
      mesh.position.set(pose.centre[0] - zero.value[0], pose.centre[1] - zero.value[1], 0);
      mesh.rotation.z = Math.atan2(pose.heading[1], pose.heading[0]);
      mesh.scale.z = Math.max(1e-3, rise.value);
    });
  });
  return group;
}
