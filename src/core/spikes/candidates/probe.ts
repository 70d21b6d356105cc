import { pitchOf, wavesKernel } from '../../kernels/waves.ts';
import type { Signals } from '../eeg.ts';
import type { Head } from './head.ts';

/** The most samples that are read at once, with the kernel's slack. */
export const PROBE_LENGTH = 48;

/** Reads fields from a trace at scattered samples. Its arrays lie in the kernel's memory, and serve every wave in turn. */
export class Probe {
  /** Where to read. */
  readonly times: Int32Array;
  /** At each of those, the sum over the electrodes weighted by the field given, by a blink's and by a glance's. */
  readonly along: Float32Array;
  readonly alongBlink: Float32Array;
  readonly alongGlance: Float32Array;
  /** And the sum of squares. */
  readonly energies: Float32Array;
  private readonly fields: Float32Array;
  private readonly call = wavesKernel().call;

  /** `sums` has four lengths, and `fields` four numbers for each electrode. */
  constructor(times: Int32Array, sums: Float32Array, fields: Float32Array, { blink, glance }: Head) {
    const part = (index: number): Float32Array =>
      sums.subarray(index * PROBE_LENGTH, (index + 1) * PROBE_LENGTH);
    this.times = times.fill(0);
    [this.along, this.alongBlink, this.alongGlance, this.energies] = [0, 1, 2, 3].map(part);
    this.fields = fields;
    blink.forEach((weight, row) => fields.set([weight, glance[row]], 4 * row + 1));
  }

  read(rows: Signals, field: Float32Array, count: number): void {
    const { fields, times, along } = this;
    for (let row = 0; row < field.length; row++) fields[4 * row] = field[row];
    this.call.project(
      rows[0].byteOffset,
      rows.length,
      pitchOf(rows),
      times.byteOffset,
      count,
      fields.byteOffset,
      along.byteOffset,
      along.byteLength,
    );
  }

  /** What sorting would put at `rank` among the first `count` of `along`, none of which is negative. */
  sizeOfRank(count: number, rank: number): number {
    return this.call.sizeOfRank(this.along.byteOffset, count, rank);
  }
}
