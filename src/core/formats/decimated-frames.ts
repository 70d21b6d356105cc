/** Filters and thins frames of 16-bit samples without parting their channels first, as scanner EEG at 5 kHz needs. */
import type { Decimation } from '../eeg/recording.ts';
import { lazyKernel } from '../kernels/kernel.ts';
import { clamp } from '../stats/descriptive.ts';
import type { ByteSource } from './bytes.ts';
import { CHUNK_BYTES, SAMPLE_BYTES } from './samples.ts';
import type { Target } from './stored.ts';

interface Decimate {
  decimateColumns(
    frames: number,
    frameBytes: number,
    step: number,
    count: number,
    taps: number,
    span: number,
    scales: number,
    rows: number,
    rowBytes: number,
  ): void;
}

interface Frames {
  source: ByteSource;
  dataStart: number;
  columns: number;
}

const decimateKernel = lazyKernel<Decimate>('decimate');

/** What the kernel works on at a time. */
const COLUMNS = 8;
const OUTPUTS = 4;
/** Chunks decimated between two copies to the targets. */
const CHUNKS_A_ROW = 8;

export function decimateFrames(frames: Frames, targets: readonly Target[], decimation: Decimation): void {
  const { step, first, count, within } = decimation;
  const frameBytes = SAMPLE_BYTES.int16 * frames.columns;
  const margin = (OUTPUTS - 1) * step;
  const span = decimation.taps.length + margin;
  const batch = OUTPUTS * Math.ceil(Math.max(span, CHUNK_BYTES / frameBytes) / step / OUTPUTS);
  const pitch = CHUNKS_A_ROW * batch;
  const groups = Math.ceil(frames.columns / COLUMNS);
  const kernel = decimateKernel();
  const { chunk, taps, scales, rows } = kernel.scratch({
    chunk: [Uint8Array, ((batch - OUTPUTS) * step + span) * frameBytes],
    taps: [Float32Array, span + margin],
    scales: [Float32Array, 2 * COLUMNS * groups],
    rows: [Float32Array, COLUMNS * groups * pitch],
  });
  taps.fill(0).set(decimation.taps, margin);
  scales.fill(0);
  for (const { signal, gain, offset } of targets) {
    const at = 2 * signal - (signal % COLUMNS);
    scales[at] = gain;
    scales[at + COLUMNS] = offset;
  }
  for (let done = 0; done < count; done += pitch) {
    const length = Math.min(pitch, count - done);
    for (let at = 0; at < length; at += batch) {
      loadHeld(frames, first + (done + at) * step, within, chunk);
      for (let column = 0; column < frames.columns; column += COLUMNS) {
        kernel.call.decimateColumns(
          chunk.byteOffset + SAMPLE_BYTES.int16 * column,
          frameBytes,
          step,
          Math.min(batch, length - at),
          taps.byteOffset,
          span,
          scales.byteOffset + 2 * column * scales.BYTES_PER_ELEMENT,
          rows.byteOffset + (column * pitch + at) * rows.BYTES_PER_ELEMENT,
          pitch * rows.BYTES_PER_ELEMENT,
        );
      }
    }
    for (const { signal, values } of targets)
      values.set(rows.subarray(signal * pitch, signal * pitch + length), done);
  }
}

/** Fills the chunk from frame `first`. The first and last frames within the limits stand in for those beyond. */
function loadHeld(
  { source, dataStart, columns }: Frames,
  first: number,
  within: Decimation['within'],
  chunk: Uint8Array,
): void {
  const size = SAMPLE_BYTES.int16 * columns;
  const count = chunk.length / size;
  const from = clamp(first, within.start, within.end - 1);
  const lead = clamp(from - first, 0, count - 1);
  const end = Math.min(count, lead + within.end - from);
  source.readInto(chunk.subarray(lead * size, end * size), dataStart + from * size);
  for (let frame = 0; frame < lead; frame++) chunk.copyWithin(frame * size, lead * size, (lead + 1) * size);
  for (let frame = end; frame < count; frame++) chunk.copyWithin(frame * size, (end - 1) * size, end * size);
}
