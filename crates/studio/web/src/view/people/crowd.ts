// The people on the GPU. A frame is copied there as it came; the page's script never looks at one person.
import { effect, signal } from "@preact/signals";
import * as Three from "three";
import { clamp } from "../../geometry/point";
import type { Frame } from "../../link/frame";
import { legend } from "../../state/run";
import { FLAT } from "../gl/shapes";
import { ordered, pixelAngle, redraw, zero } from "../gl/space";
import { rgb, valueColours } from "../palette";
import PERSON from "./person.glsl?raw";

/** Over more simulated seconds than this, a straight line says little of the way that someone took. */
const LONGEST_GAP = 3;

/** The time of the run that the people are drawn for. */
export const shownTime = signal(0);

const table = () =>
  new Three.WebGLRenderTarget(512, 512, {
    format: Three.RGBAIntegerFormat,
    type: Three.UnsignedIntType,
    minFilter: Three.NearestFilter,
    magFilter: Three.NearestFilter,
    depthBuffer: false,
  });

/** Files each person under their tag, where the next frame's shaders find them. */
const FILE_VERTEX = /* glsl */ `
  uniform uint stamp;
  flat out uvec4 entry;
  void main() {
    Person person = unpack();
    entry = uvec4(record, stamp | uint(height) << 16, floatBitsToUint(mod(person.walked, 140.0)));
    gl_Position = vec4((vec2(cellOf(person.tag)) + 0.5) / 256.0 - 1.0, 0, 1);
    gl_PointSize = 1.0;
  }`;
const FILE_FRAGMENT =
  "precision highp int; flat in uvec4 entry; out uvec4 filed; void main() { filed = entry; }";

function renew(attributes: Three.BufferAttribute[], length: number) {
  for (const attribute of attributes) {
    attribute.clearUpdateRanges();
    attribute.addUpdateRange(0, Math.max(attribute.itemSize, length));
    attribute.needsUpdate = true;
  }
}

export class Crowd {
  frame: Frame | null = null;
  /** Counts the frames in which time has moved. */
  stamp = 1;
  readonly camera = new Three.PerspectiveCamera();
  readonly uniforms = {
    pixelAngle,
    box: { value: [0, 0, 1] },
    earlierBox: { value: [0, 0, 1] },
    earlier: { value: null as Three.Texture | null },
    earlierStamp: { value: 0 },
    stamp: { value: 0 },
    stack: { value: [0, 0] },
    share: { value: 1 },
    seconds: { value: 0 },
    colours: { value: new Float32Array(96) },
  };
  /** One vertex for each person. */
  readonly points = new Three.BufferGeometry();
  private earlierFrame: Frame | null = null;
  private tables = [table(), table()] as const;
  private records = new Three.InstancedBufferAttribute(new Uint32Array(2), 2);
  private vertices = new Three.BufferAttribute(this.records.array, 2);
  private heights = new Three.InstancedBufferAttribute(new Int32Array(1), 1);
  private vertexHeights = new Three.BufferAttribute(this.heights.array, 1);
  private hasHeights = false;
  private geometries: Three.InstancedBufferGeometry[] = [];
  private filer: Three.Points;
  private arrivedAt = 0;
  /** The milliseconds between frames of late. */
  private interval = 100;

  constructor(private renderer: Three.WebGLRenderer) {
    const material = this.material(FILE_VERTEX, FILE_FRAGMENT, {
      transparent: false,
      blending: Three.NoBlending,
    });
    this.filer = ordered(new Three.Points(this.points, material), 0);
    this.points
      .setAttribute("record", this.vertices)
      .setAttribute("height", this.vertexHeights)
      .setDrawRange(0, 0);
    this.uniforms.earlier.value = this.tables[0].texture;
    for (const target of this.tables) renderer.initRenderTarget(target);
    effect(() => {
      this.uniforms.colours.value.set(valueColours(legend.value).flatMap(rgb));
      redraw();
    });
  }

  /** A model that is drawn once for each person. */
  instanced(model: Three.BufferGeometry) {
    const geometry = new Three.InstancedBufferGeometry()
      .setIndex(model.index)
      .setAttribute("record", this.records)
      .setAttribute("height", this.heights);
    for (const [name, attribute] of Object.entries(model.attributes)) geometry.setAttribute(name, attribute);
    geometry.instanceCount = 0;
    this.geometries.push(geometry);
    return geometry;
  }

  /** The vertex shader may call on person.glsl. */
  material(vertex: string, fragment: string, options: Three.ShaderMaterialParameters = {}) {
    return new Three.RawShaderMaterial({
      ...FLAT,
      ...options,
      glslVersion: Three.GLSL3,
      uniforms: { ...this.uniforms, ...options.uniforms },
      vertexShader: PERSON + vertex,
      fragmentShader: `precision highp float;\n${fragment}`,
    });
  }

  take(frame: Frame, now: number) {
    // A frame of the same moment, as after a pan, replaces the last and keeps its past.
    if (frame.time !== this.frame?.time || frame.epoch !== this.frame.epoch) {
      const gap = frame.time - (this.frame?.time ?? 0);
      this.earlierFrame =
        frame.epoch === this.frame?.epoch && gap > 0 && gap <= LONGEST_GAP ? this.frame : null;
      if (now - this.arrivedAt < 2000) this.interval += 0.3 * (now - this.arrivedAt - this.interval);
      this.arrivedAt = now;
      this.stamp++;
    }
    // Heights are counted from the floor in view.
    if (frame.floor !== this.earlierFrame?.floor) this.earlierFrame = null;
    this.frame = frame;
    this.upload(frame);
    const [filing, earlier] = this.stamp % 2 ? this.tables : [this.tables[1], this.tables[0]];
    const boxOf = ({ origin, unit }: Frame) => [origin[0] - zero.value[0], origin[1] - zero.value[1], unit];
    const { uniforms, earlierFrame } = this;
    uniforms.box.value = boxOf(frame);
    uniforms.earlierBox.value = boxOf(earlierFrame ?? frame);
    uniforms.earlier.value = earlier.texture;
    uniforms.stamp.value = this.stamp & 0xffff;
    uniforms.earlierStamp.value = earlierFrame ? (this.stamp - 1) & 0xffff : 0xffffffff;
    uniforms.seconds.value = frame.time - (earlierFrame ?? frame).time;
    uniforms.share.value = 1;
    this.drawInto(filing, this.filer);
  }

  /** Moves everyone on towards the last frame. Says whether they have further to go. */
  advance(now: number, isSmooth: boolean): boolean {
    const share = isSmooth && this.earlierFrame ? clamp((now - this.arrivedAt + 8) / this.interval, 0, 1) : 1;
    this.uniforms.share.value = share;
    shownTime.value = (this.frame?.time ?? 0) - (1 - share) * this.uniforms.seconds.value;
    return share < 1;
  }

  drawInto(target: Three.WebGLRenderTarget, object: Three.Object3D) {
    this.renderer.setRenderTarget(target);
    this.renderer.render(object, this.camera);
    this.renderer.setRenderTarget(null);
  }

  private upload({ words, heights, count }: Frame) {
    if (words.length > this.records.array.length) this.makeRoom(2 * words.length);
    this.records.array.set(words);
    renew([this.records, this.vertices], words.length);
    // On a single floor they stay nought, and cost nothing.
    if (heights.length > 0) this.heights.array.set(heights);
    else if (this.hasHeights) this.heights.array.fill(0);
    if (heights.length > 0 || this.hasHeights)
      renew([this.heights, this.vertexHeights], heights.length || this.heights.count);
    this.hasHeights = heights.length > 0;
    this.points.setDrawRange(0, count);
    for (const geometry of this.geometries) geometry.instanceCount = count;
  }

  private makeRoom(words: number) {
    const array = new Uint32Array(words);
    this.records = new Three.InstancedBufferAttribute(array, 2).setUsage(Three.DynamicDrawUsage);
    this.vertices = new Three.BufferAttribute(array, 2).setUsage(Three.DynamicDrawUsage);
    const heights = new Int32Array(words / 2);
    this.heights = new Three.InstancedBufferAttribute(heights, 1).setUsage(Three.DynamicDrawUsage);
    this.vertexHeights = new Three.BufferAttribute(heights, 1).setUsage(Three.DynamicDrawUsage);
    for (const geometry of [this.points, ...this.geometries]) {
      geometry.dispose();
      geometry.setAttribute("record", geometry === this.points ? this.vertices : this.records);
      geometry.setAttribute("height", geometry === this.points ? this.vertexHeights : this.heights);
    }
  }
}
