import { lazyKernel } from '../kernels/kernel.ts';
import { copyOfSamples } from '../release.ts';
import { copyHeld, slidingDots } from './sliding-dots.ts';

interface Polyphase {
  polyphase(
    input: number,
    output: number,
    count: number,
    bank: number,
    taps: number,
    phases: number,
    first: number,
    step: number,
  ): void;
}

const polyphaseKernel = lazyKernel<Polyphase>('polyphase');
let loadedBank: Float32Array | undefined;

/** `count` values, `step` samples apart, from a `position` that may lie between samples. */
export interface Excerpt {
  position: number;
  step: number;
  count: number;
}

interface SincDesign {
  /** The −6 dB frequency as a share of the sampling rate. */
  cutoff: number;
  /** In samples, from the middle to where the window ends. */
  halfWidth: number;
  /** The taper, for a distance from the middle between −1 and 1. */
  window(share: number): number;
  /** Places between two samples at which the filter is worked out; a position takes the nearest. */
  phases: number;
}

/** A low-pass filter that can be read anywhere between samples. */
export class SincFilter {
  /** Samples on each side that a value depends on. */
  readonly reach: number;
  /** Rounded up to the kernel's eight at a time. */
  readonly taps: number;
  private readonly design: SincDesign;
  private allRows: Float32Array | undefined;
  private lastRow: { fraction: number; taps: Float32Array } | undefined;

  constructor(design: SincDesign) {
    this.design = design;
    this.reach = Math.ceil(design.halfWidth);
    this.taps = Math.ceil((2 * this.reach + 2) / 8) * 8;
  }

  /** The excerpt's values. Beyond its ends the signal is taken to stay level. */
  read(signal: Float32Array, { position, step, count }: Excerpt): Float32Array {
    const whole = Math.floor(position);
    const fraction = position - whole;
    if (Number.isInteger(step)) {
      if (this.lastRow?.fraction !== fraction) this.lastRow = { fraction, taps: this.row(fraction) };
      return slidingDots(signal, this.lastRow.taps, whole - this.reach, step, count);
    }
    const { phases } = this.design;
    const kernel = polyphaseKernel();
    const { bank, input, output } = kernel.scratch({
      bank: [Float32Array, (phases + 1) * this.taps],
      input: [Float32Array, Math.ceil(step * count) + this.taps + 1],
      output: [Float32Array, count],
    });
    if (loadedBank !== this.bank) bank.set((loadedBank = this.bank));
    copyHeld(signal, whole - this.reach, input);
    kernel.call.polyphase(
      input.byteOffset,
      output.byteOffset,
      count,
      bank.byteOffset,
      this.taps,
      phases,
      fraction,
      step,
    );
    return copyOfSamples(output);
  }

  /** `phases` + 1 rows of `taps`; row p is for a position p ÷ phases past a sample. */
  get bank(): Float32Array {
    if (this.allRows) return this.allRows;
    const { phases } = this.design;
    const bank = new Float32Array((phases + 1) * this.taps);
    for (let phase = 0; phase <= phases; phase++) bank.set(this.row(phase / phases), phase * this.taps);
    return (this.allRows = bank);
  }

  /** The taps, from `reach` samples back, for a position past a sample. They sum to 1, so an offset leaves no ripple. */
  row(fraction: number): Float32Array {
    const { cutoff, halfWidth, window } = this.design;
    const row = new Float32Array(this.taps);
    let total = 0;
    for (let tap = 0; tap < this.taps; tap++) {
      const away = tap - this.reach - fraction;
      if (Math.abs(away) >= halfWidth) continue;
      const angle = 2 * Math.PI * cutoff * away;
      total += row[tap] = window(away / halfWidth) * (angle === 0 ? 1 : Math.sin(angle) / angle);
    }
    for (let tap = 0; tap < this.taps; tap++) row[tap] /= total;
    return row;
  }
}
