/** Turns stored bytes into scaled samples. Every analysis reads through these loops. */
import type { ByteSource } from './bytes.ts';
import type { Target } from './stored.ts';

export const SAMPLE_BYTES = { int16: 2, uint16: 2, int24: 3, int32: 4, float32: 4, float64: 8 } as const;
export type SampleType = keyof typeof SAMPLE_BYTES;

/** Small enough to stay in the processor's cache between being read and being decoded. */
export const CHUNK_BYTES = 256 * 1024;

/** One chunk serves the whole thread, since reading is synchronous. Its spare bytes let a 24-bit read overrun. */
const buffer = new ArrayBuffer(CHUNK_BYTES + 8);
const bytes = new Uint8Array(buffer);
const view = new DataView(buffer);
const WHOLE = {
  int16: new Int16Array(buffer),
  uint16: new Uint16Array(buffer),
  int32: new Int32Array(buffer),
};
const FLOATING = { float32: new Float32Array(buffer), float64: new Float64Array(buffer) };

/** Reads `count` samples, at most `CHUNK_BYTES` in all, for `decodeChunk` to work on. */
export function loadChunk(
  source: ByteSource,
  position: number,
  type: SampleType,
  count: number,
  bigEndian = false,
): void {
  const size = SAMPLE_BYTES[type];
  source.readInto(bytes.subarray(0, count * size), position);
  if (!bigEndian) return;
  for (let start = 0; start < count * size; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      [bytes[low], bytes[high]] = [bytes[high], bytes[low]];
    }
  }
}

/** Decodes `count` samples of the loaded chunk, `stride` apart from sample `from`, into the target at `at`. */
export function decodeChunk(
  type: SampleType,
  from: number,
  stride: number,
  count: number,
  target: Target,
  at: number,
): void {
  if (type === 'int24') decode24(from * 3, stride * 3, count, target, at);
  else if (type === 'float32' || type === 'float64')
    decodeFloats(FLOATING[type], from, stride, count, target, at);
  else decodeWhole(WHOLE[type], from, stride, count, target, at);
}

function decodeWhole(
  stored: Int16Array | Uint16Array | Int32Array,
  from: number,
  stride: number,
  count: number,
  { values, gain, offset }: Target,
  at: number,
): void {
  for (let i = at, j = from, end = at + count; i < end; i++, j += stride)
    values[i] = stored[j] * gain + offset;
}

function decode24(
  from: number,
  stride: number,
  count: number,
  { values, gain, offset }: Target,
  at: number,
): void {
  for (let i = at, j = from, end = at + count; i < end; i++, j += stride) {
    values[i] = ((view.getInt32(j, true) << 8) >> 8) * gain + offset;
  }
}

function decodeFloats(
  stored: Float32Array | Float64Array,
  from: number,
  stride: number,
  count: number,
  { values, gain, missing }: Target,
  at: number,
): void {
  for (let i = at, j = from, end = at + count; i < end; i++, j += stride) {
    const value = stored[j];
    values[i] = Number.isFinite(value) ? value * gain : missing;
  }
}

/** Decodes `count` consecutive samples of one signal, however many chunks they fill. */
export function decodeRun(
  source: ByteSource,
  position: number,
  type: SampleType,
  count: number,
  target: Target,
  at: number,
  bigEndian = false,
): void {
  const size = SAMPLE_BYTES[type];
  const most = Math.floor(CHUNK_BYTES / size);
  for (let done = 0; done < count; done += most) {
    const length = Math.min(most, count - done);
    loadChunk(source, position + done * size, type, length, bigEndian);
    decodeChunk(type, 0, 1, length, target, at + done);
  }
}
