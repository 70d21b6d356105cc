/** Turns stored bytes into scaled samples. Every analysis reads through here. */
import { Kernel } from '../kernels/kernel.ts';
import type { ByteSource } from './bytes.ts';
import type { Target } from './stored.ts';

/** The kernel numbers the types in this order. */
export const SAMPLE_BYTES = { int16: 2, uint16: 2, int24: 3, int32: 4, float32: 4, float64: 8 } as const;
export type SampleType = keyof typeof SAMPLE_BYTES;
const TYPES = Object.keys(SAMPLE_BYTES);

/** Small enough to stay in the processor's cache between being read and being decoded. */
export const CHUNK_BYTES = 256 * 1024;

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
  call: { toSingles: Decode; toDoubles: Decode };
  chunk: Uint8Array;
  singles: Float32Array;
  doubles: Float64Array;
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
    return;
  }
  for (let start = 0; start < count * size; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      [chunk[low], chunk[high]] = [chunk[high], chunk[low]];
    }
  }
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
  const [decode, decoded] =
    values instanceof Float32Array ? [call.toSingles, singles] : [call.toDoubles, doubles];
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
