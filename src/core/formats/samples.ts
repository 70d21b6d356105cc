/** Turns stored bytes into scaled samples. Every analysis reads through here. */
import { Kernel } from '../kernels/kernel.ts';
import { type ByteSource, reverseEach } from './bytes.ts';
import type { Target } from './stored.ts';

/** The kernel numbers the types in this order. */
export const SAMPLE_BYTES = { int16: 2, uint16: 2, int24: 3, int32: 4, float32: 4, float64: 8 } as const;
export type SampleType = keyof typeof SAMPLE_BYTES;
const TYPES = Object.keys(SAMPLE_BYTES);

/** Small enough to stay in the processor's cache between being read and being decoded. */
export const CHUNK_BYTES = 256 * 1024;

const COLUMNS_AT_ONCE = 4;

type Decode = (
  type: number,
  from: number,
  stride: number,
  count: number,
  to: number,
  gain: number,
  offset: number,
) => void;

interface Decoder {
  call: {
    toSingles: Decode;
    toDoubles: Decode;
    columnsToSingles(
      from: number,
      stride: number,
      count: number,
      to: number,
      rowBytes: number,
      gains: number,
    ): void;
  };
  chunk: Uint8Array;
  singles: Float32Array;
  doubles: Float64Array;
  gains: Float32Array;
}

let decoder: Decoder | undefined;

/** One chunk serves the whole thread, since reading is synchronous. The kernel's overrun falls in the arrays after it. */
function startDecoder(): Decoder {
  const kernel = new Kernel<Decoder['call']>('decode');
  const most = CHUNK_BYTES / SAMPLE_BYTES.int16;
  return {
    call: kernel.call,
    ...kernel.scratch({
      chunk: [Uint8Array, CHUNK_BYTES],
      singles: [Float32Array, most],
      doubles: [Float64Array, most],
      gains: [Float32Array, 2 * COLUMNS_AT_ONCE],
    }),
  };
}

/** Reads `count` samples, at most `CHUNK_BYTES` in all, for `decodeChunk` to work on. */
export function loadChunk(
  source: ByteSource,
  position: number,
  type: SampleType,
  count: number,
  bigEndian = false,
): void {
  const { chunk } = (decoder ??= startDecoder());
  const size = SAMPLE_BYTES[type];
  source.readInto(chunk.subarray(0, count * size), position);
  if (!bigEndian) return;
  if (size === 4) {
    const view = new DataView(chunk.buffer, chunk.byteOffset, count * size);
    for (let at = 0; at < count * size; at += size) view.setUint32(at, view.getUint32(at), true);
  } else reverseEach(chunk.subarray(0, count * size), size);
}

/** Where a signal lies in a chunk, in samples: rows that start `pitch` apart, each of `length` samples `stride` apart. */
interface Pattern {
  start: number;
  length: number;
  stride?: number;
  pitch?: number;
}

/** Decodes `count` of a signal's samples in the loaded chunk, after the first `skip`, into the target at `at`. */
export function decodeChunk(
  type: SampleType,
  { start, length, stride = 1, pitch = 0 }: Pattern,
  count: number,
  { values, gain, offset }: Target,
  at: number,
  skip = 0,
): void {
  const { call, chunk, singles, doubles } = decoder!;
  const decoded = values instanceof Float32Array ? singles : doubles;
  const decode = decoded === singles ? call.toSingles : call.toDoubles;
  const size = SAMPLE_BYTES[type];
  const code = TYPES.indexOf(type);
  let from = chunk.byteOffset + start * size;
  for (let done = 0; done < skip + count; done += length, from += pitch * size) {
    decode(
      code,
      from,
      stride * size,
      length,
      decoded.byteOffset + done * decoded.BYTES_PER_ELEMENT,
      gain,
      offset,
    );
  }
  values.set(decoded.subarray(skip, skip + count), at);
}

/** Decodes the loaded chunk's `count` frames, each of one sample for every column, into the targets at `at`. */
export function decodeFrames(
  type: SampleType,
  columns: number,
  count: number,
  targets: readonly Target[],
  at: number,
): void {
  const { call, chunk, singles, gains } = decoder!;
  const pitch = COLUMNS_AT_ONCE * Math.ceil(count / COLUMNS_AT_ONCE);
  const mayGroup = type === 'int16' && COLUMNS_AT_ONCE * pitch <= singles.length;
  for (let first = 0; first < targets.length;) {
    const { signal } = targets[first];
    const size = mayGroup ? plainNeighbours(targets, first) : 0;
    if (size === 0) {
      decodeChunk(type, { start: signal, length: count, stride: columns }, count, targets[first++], at);
      continue;
    }
    for (let lane = 0; lane < size; lane++) {
      const { gain } = targets[first + lane];
      gains[lane] = gain;
      gains[COLUMNS_AT_ONCE + lane] = gain - gains[lane];
    }
    const from = chunk.byteOffset + 2 * signal;
    call.columnsToSingles(from, 2 * columns, count, singles.byteOffset, 4 * pitch, gains.byteOffset);
    for (let lane = 0; lane < size; lane++)
      targets[first++].values.set(singles.subarray(lane * pitch, lane * pitch + count), at);
  }
}

/** How many targets from `first` on can be decoded together: adjacent columns, in single precision, without offset. */
function plainNeighbours(targets: readonly Target[], first: number): number {
  let size = 0;
  for (; size < COLUMNS_AT_ONCE && first + size < targets.length; size++) {
    const { signal, offset, values } = targets[first + size];
    if (signal !== targets[first].signal + size || offset !== 0 || values instanceof Float64Array) break;
  }
  return size;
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
    decodeChunk(type, { start: 0, length }, length, target, at + done);
  }
}
