// One perspective camera serves both views: looking straight down on flat ground, it gives a true plan.
import type { Pixel, Point } from "../geometry/point";

export interface Pose {
  /** The point of the plan in the middle of the page. */
  target: Point;
  /** At the target. */
  metresPerPixel: number;
  /** Radians anticlockwise about the vertical. */
  yaw: number;
  /** Radians from looking straight down. */
  pitch: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Vertical, in degrees. */
export const FIELD_OF_VIEW = 30;

/** In pixels. */
export const focalLength = ({ height }: Size) => height / (2 * Math.tan((FIELD_OF_VIEW * Math.PI) / 360));

export function project(pose: Pose, size: Size, [x, y]: Point, height = 0): Pixel {
  const focal = focalLength(size);
  const [dx, dy] = [x - pose.target[0], y - pose.target[1]];
  const across = dx * Math.cos(pose.yaw) + dy * Math.sin(pose.yaw);
  const ahead = dy * Math.cos(pose.yaw) - dx * Math.sin(pose.yaw);
  const range = pose.metresPerPixel * focal;
  // What lies behind the camera is kept just in front of it, far off the page.
  const depth = Math.max(range / 50, range + ahead * Math.sin(pose.pitch) - height * Math.cos(pose.pitch));
  const up = ahead * Math.cos(pose.pitch) + height * Math.sin(pose.pitch);
  return { x: size.width / 2 + (focal * across) / depth, y: size.height / 2 - (focal * up) / depth };
}

/** The point under a pixel, on the ground or at a height above it. */
export function unproject(pose: Pose, size: Size, { x, y }: Pixel, height = 0): Point {
  const focal = focalLength(size);
  const range = pose.metresPerPixel * focal - height * Math.cos(pose.pitch);
  const up = (size.height / 2 - y) / focal;
  const ahead =
    (up * range - height * Math.sin(pose.pitch)) /
    Math.max(0.02, Math.cos(pose.pitch) - up * Math.sin(pose.pitch));
  const across = ((x - size.width / 2) / focal) * (range + ahead * Math.sin(pose.pitch));
  return [
    pose.target[0] + across * Math.cos(pose.yaw) - ahead * Math.sin(pose.yaw),
    pose.target[1] + across * Math.sin(pose.yaw) + ahead * Math.cos(pose.yaw),
  ];
}
