/** Transforms of many short rows, in place. Rows have two values to spare for the last bin. */
import { FftBatch } from '../../dsp/fft.ts';

export function toSpectra(rows: readonly Float32Array[], size: number): void {
  const batch = new FftBatch(size);
  batch.forEach(
    rows,
    batch.frames,
    size + 2,
    () => batch.forward(),
    (result, row) => rows[row].set(result),
  );
}

export function toWaves(rows: readonly Float32Array[], size: number): void {
  const batch = new FftBatch(size);
  batch.forEach(
    rows,
    batch.spectrum,
    size,
    () => batch.inverse(),
    (result, row) => rows[row].set(result),
  );
}
