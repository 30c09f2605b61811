import type { Point } from "../geometry/point";

const HEADER_BYTES = 40;
const TIE_BYTES = 24;
/** In the header's word for the floor. */
const HAS_TIES = 0x8000;

/** The people in view at one time. docs/studio-protocol.md has the layout. */
export interface Frame {
  time: number;
  origin: Point;
  /** The metres that one step of a coordinate stands for. */
  unit: number;
  count: number;
  /** Changes when time jumps. */
  epoch: number;
  /** The index of the floor that was in view. */
  floor: number;
  /** For each person, in 32nds of a metre above that floor. Empty where the scene has one floor. */
  heights: Int16Array;
  /** Two words a person, which only shaders unpack. */
  words: Uint32Array;
  /** Six words for each line between companions, which only shaders unpack. */
  ties: Uint32Array;
}

export function readFrame(buffer: ArrayBuffer): Frame {
  const header = new DataView(buffer);
  const count = header.getUint32(32, true);
  const end = HEADER_BYTES + 8 * count;
  const hasTies = (header.getUint16(38, true) & HAS_TIES) !== 0;
  const [tiesAt, tieBytes] = hasTies ? [end + 4, TIE_BYTES * header.getUint32(end, true)] : [end, 0];
  return {
    time: header.getFloat64(0, true),
    origin: [header.getFloat64(8, true), header.getFloat64(16, true)],
    unit: header.getFloat64(24, true),
    count,
    epoch: header.getUint16(36, true),
    floor: header.getUint16(38, true) & ~HAS_TIES,
    heights: new Int16Array(buffer, tiesAt + tieBytes),
    ties: new Uint32Array(buffer, tiesAt, tieBytes / 4),
    words: new Uint32Array(buffer, HEADER_BYTES, 2 * count),
  };
}

/** Of those within so many metres of the floor’s height. For a click, never for drawing. */
export function positionsOf({ words, heights, count, origin, unit }: Frame, within = Infinity): Point[] {
  return Array.from({ length: count }, (_, index): Point => {
    const word = words[2 * index] ?? 0;
    return [origin[0] + (word & 0xffff) * unit, origin[1] + (word >>> 16) * unit];
  }).filter((_, index) => Math.abs(heights[index] ?? 0) / 32 <= within);
}
