import { band } from "../geometry/line";
import { pixelsApart, type Pixel, type Point } from "../geometry/point";
import type { Figure } from "../scene/item";
import { isRaised, metresPerPixel, size, toPixel } from "./camera";
import { palette } from "./palette";

export interface Style {
  colour: string;
  /** In pixels. */
  width?: number;
  opacity?: number;
  dashed?: boolean;
}

/** Draws things of the plan on the sketch canvas, in either view. */
export class Pen {
  private labelled: DOMRect[] = [];

  constructor(private context: CanvasRenderingContext2D) {
    Object.assign(context, {
      lineCap: "round",
      lineJoin: "round",
      textAlign: "center",
      textBaseline: "middle",
    });
    context.font = "550 11.5px Inter, sans-serif";
  }

  private begin({ colour, width = 2, opacity = 1, dashed }: Style) {
    Object.assign(this.context, {
      strokeStyle: colour,
      fillStyle: colour,
      lineWidth: width,
      globalAlpha: opacity,
    });
    this.context.setLineDash(dashed ? [5, 6] : []);
    this.context.beginPath();
    return this.context;
  }

  private trace(points: Point[], closed: boolean) {
    points.forEach((point, index) => {
      const { x, y } = toPixel(point);
      this.context[index === 0 ? "moveTo" : "lineTo"](x, y);
    });
    if (closed) this.context.closePath();
  }

  line(points: Point[], style: Style, closed = false) {
    this.begin(style);
    this.trace(points, closed);
    this.context.stroke();
  }

  /** A line that has been projected already. */
  pixels(points: Pixel[], style: Style) {
    const context = this.begin(style);
    for (const { x, y } of points) context.lineTo(x, y);
    context.stroke();
  }

  fill(rings: Point[][], style: Style, rule: CanvasFillRule = "evenodd") {
    this.begin(style);
    for (const ring of rings) this.trace(ring, true);
    this.context.fill(rule);
  }

  /** A line whose width is in metres. */
  band(points: Point[], metres: number, style: Style) {
    if (isRaised.value || points.length < 2) this.fill(band(points, metres), style, "nonzero");
    else this.line(points, { ...style, width: metres / metresPerPixel.value });
  }

  figure({ polygons, line, width = 0 }: Figure & { width?: number }, style: Style, tint = 0.16) {
    for (const polygon of polygons) {
      if (tint > 0) this.fill(polygon, { ...style, opacity: tint });
      for (const ring of polygon) this.line(ring, style, true);
    }
    if (width > 0)
      this.band(line, width, { colour: style.colour, opacity: width > 0.6 ? tint : style.opacity });
    this.line(line, style);
  }

  dot(point: Point, radius: number, style: Style, inside = style.colour) {
    const { x, y } = toPixel(point);
    const context = this.begin(style);
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = inside;
    context.fill();
    context.stroke();
  }

  /** Bowed to its left, so that the way there and the way back stay apart. */
  arrow(from: Point, to: Point, style: Style) {
    const [a, b] = [toPixel(from), toPixel(to)];
    if (pixelsApart(a, b) < 20) return;
    const bend = { x: (a.x + b.x) / 2 + (b.y - a.y) * 0.12, y: (a.y + b.y) / 2 - (b.x - a.x) * 0.12 };
    const context = this.begin(style);
    context.moveTo(a.x, a.y);
    context.quadraticCurveTo(bend.x, bend.y, b.x, b.y);
    context.stroke();
    const angle = Math.atan2(b.y - a.y, b.x - a.x);
    const tip = { x: (a.x + b.x) / 4 + bend.x / 2, y: (a.y + b.y) / 4 + bend.y / 2 };
    this.begin(style);
    for (const turn of [0, 2.4, -2.4])
      context.lineTo(tip.x + 8 * Math.cos(angle + turn), tip.y + 8 * Math.sin(angle + turn));
    context.fill();
  }

  /** Left out where it would cover an earlier label, unless it is `solid`. Says whether it was drawn. */
  label(whole: string, { x, y }: Pixel, colour: string, solid = false) {
    if (x < -80 || y < -20 || x > size.value.width + 80 || y > size.value.height + 20) return false;
    const text = whole.length > 40 ? `${whole.slice(0, 39)}…` : whole;
    const width = this.context.measureText(text).width + 14;
    const box = new DOMRect(x - width / 2, y - 10, width, 20);
    const covers = (other: DOMRect) =>
      box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom;
    if (!solid && this.labelled.some(covers)) return false;
    this.labelled.push(box);
    const context = this.begin({ colour: solid ? colour : palette.value.paper, opacity: solid ? 1 : 0.88 });
    context.roundRect(box.x, box.y, box.width, box.height, 10);
    context.fill();
    this.begin({ colour: solid ? palette.value.paper : colour }).fillText(text, x, y + 0.5);
    return true;
  }
}
