// The settled layer: the plan and the people, in WebGL.
import * as Three from "three";
import { clamp } from "../geometry/point";
import { latestFrame, send } from "../link/socket";
import { activeOverlays, OVERLAYS } from "../overlays";
import { drawnHeight, levels, spread } from "../state/floors";
import { metresPerPixel, pose, rise, size } from "./camera";
import { pixelAngle, revision, zero } from "./gl/space";
import { carLayer } from "./layers/cars";
import { connectionLayer } from "./layers/connections";
import { elementLayers, raisedBarriers } from "./layers/elements";
import { stackedFlights } from "./layers/flights";
import { floorBelow, stackedFloors } from "./layers/floors";
import { groundLayers, raisedGround } from "./layers/ground";
import { pictureLayer } from "./layers/picture";
import { vehicleLayer } from "./layers/vehicles";
import { palette } from "./palette";
import { Crowd } from "./people/crowd";
import { discs } from "./people/discs";
import { dots } from "./people/dots";
import { figures } from "./people/figures";
import { FIELD_OF_VIEW, focalLength } from "./projection";

/** Beyond so many people, or so many metres a pixel, figures would be too costly or too small to make out. */
const MOST_FIGURES = 20_000;
const FURTHEST_FIGURES = 0.16;
/** In metres a pixel, as above. Beyond it a disc has no detail to show. */
const FURTHEST_DISCS = 0.06;

// Colours reach the page as they are written.
Three.ColorManagement.enabled = false;

function hasNoGpu(gl: WebGL2RenderingContext): boolean {
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  return /swiftshader|llvmpipe|software|basic render/i.test(
    String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER)),
  );
}

function aim(camera: Three.PerspectiveCamera) {
  const { target, yaw, pitch } = pose.value;
  const range = metresPerPixel.value * focalLength(size.value);
  camera.rotation.set(pitch, 0, yaw, "ZXY");
  camera.position.set(target[0] - zero.value[0], target[1] - zero.value[1], 0);
  camera.translateZ(range);
  Object.assign(camera, {
    fov: FIELD_OF_VIEW,
    aspect: size.value.width / size.value.height,
    near: range / 20,
    far: range * 30,
  });
  camera.updateProjectionMatrix();
  pixelAngle.value = 1 / focalLength(size.value);
}

/** Throws if the browser has no WebGL 2. */
export function createRenderer(canvas: HTMLCanvasElement) {
  const renderer = new Three.WebGLRenderer({ canvas, antialias: true, stencil: true });
  renderer.outputColorSpace = Three.LinearSRGBColorSpace;
  renderer.autoClear = false;
  const gl = renderer.getContext() as WebGL2RenderingContext;
  // Drawn in software, the pictures between frames would take the processor from the engine.
  const isSmooth = !hasNoGpu(gl);
  const crowd = new Crowd(renderer);
  const [farPeople, flatPeople, raisedPeople] = [dots(crowd), discs(crowd), figures(crowd)];
  const raised = new Three.Group().add(raisedGround(), raisedBarriers(), stackedFloors(), stackedFlights());
  const cars = carLayer();
  const overlays = OVERLAYS.flatMap((overlay) =>
    overlay.create ? [{ overlay, ...overlay.create(crowd) }] : [],
  );
  const world = new Three.Scene().add(
    ...groundLayers(),
    floorBelow(),
    connectionLayer(),
    pictureLayer(),
    ...elementLayers(),
    vehicleLayer(),
    cars.group,
    raised,
  );
  world.add(farPeople.mesh, flatPeople.mesh, raisedPeople.mesh, ...overlays.map(({ object }) => object));
  let fence: WebGLSync | null = null;
  let fitted: unknown;

  function dress() {
    const count = crowd.frame?.count ?? 0;
    const hasFigures = rise.value > 0 && count <= MOST_FIGURES && metresPerPixel.value < FURTHEST_FIGURES;
    const framed = levels.value.find(({ index }) => index === crowd.frame?.floor);
    crowd.uniforms.stack.value = [rise.value * drawnHeight(framed?.height ?? 0), rise.value * spread.value];
    cars.place();
    raised.visible = rise.value > 0;
    raised.scale.z = Math.max(1e-3, rise.value);
    raisedPeople.mesh.visible = hasFigures;
    raisedPeople.rise.value = rise.value;
    flatPeople.isShadow.value = Number(hasFigures);
    flatPeople.mesh.visible = metresPerPixel.value < FURTHEST_DISCS && (hasFigures || rise.value === 0);
    farPeople.mesh.visible = !hasFigures && !flatPeople.mesh.visible;
    farPeople.lift.value = rise.value;
    // The more dots there are, the smaller they must be to stay apart.
    farPeople.smallest.value = clamp(2.9 - 0.8 * Math.log10(count / 400), 1.1, 2.9);
    farPeople.pixelRatio.value = renderer.getPixelRatio();
    for (const { overlay, object, update } of overlays) {
      object.visible = activeOverlays.value.includes(overlay);
      update?.(object.visible);
    }
  }

  return {
    /** Reads all that a picture depends on, so that a change to any of it asks for another. */
    watch: () =>
      void [revision.value, latestFrame.value, pose.value, size.value, palette.value, activeOverlays.value],

    /** Until the GPU has finished one picture it gets no other, so the script never waits for it. */
    isBusy: () => fence !== null && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED,

    /** Says whether people are still between two frames. */
    draw(now: number): boolean {
      if (fitted !== size.value)
        renderer.setDrawingBufferSize(size.value.width, size.value.height, Math.min(2, devicePixelRatio));
      fitted = size.value;
      aim(crowd.camera);
      if (latestFrame.value && latestFrame.value !== crowd.frame) {
        send({ type: "next_frame" });
        crowd.take(latestFrame.value, now);
      }
      dress();
      const isMoving = crowd.advance(now, isSmooth);
      renderer.setClearColor(palette.value.surround);
      renderer.clear();
      renderer.render(world, crowd.camera);
      gl.deleteSync(fence);
      fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
      return isMoving;
    },
  };
}
