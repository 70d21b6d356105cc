import { vectors } from '../kernels/vectors.ts';
import { copyHeld, slidingDots } from '../dsp/sliding-dots.ts';

/** `count` values, `step` samples apart, from a `position` that may lie between samples. */
export interface Excerpt {
  position: number;
  step: number;
  count: number;
}

/**
 * An artefact a thousand times the EEG's size needs about 90 dB of rejection, far more than resampling
 * usually has. This is the steepness of the window exp(β(√(1 − x²) − 1)), a close relative of Kaiser's.
 */
const WINDOW_BETA = 8.6;
/** Places between two samples of the slower rate. */
const TIME_RESOLUTION = 4096;

/** A low-pass filter that can be read anywhere between samples. */
class SincFilter {
  /** Samples on each side that a value depends on. */
  readonly reach: number;
  private readonly cutoff: number;
  private readonly taps: number;
  private readonly phases: number;
  private bank: Float32Array | undefined;
  private centredRow: Float32Array | undefined;

  /** `cutoff` is the −6 dB frequency as a share of the sampling rate. */
  constructor(cutoff: number, reach: number) {
    this.cutoff = cutoff;
    this.reach = Math.ceil(reach);
    this.taps = Math.ceil((2 * this.reach + 2) / 8) * 8;
    this.phases = Math.ceil(TIME_RESOLUTION * 2 * cutoff);
  }

  /** The excerpt's values. Beyond its ends the signal is taken to stay level. */
  read(signal: Float32Array, excerpt: Excerpt): Float32Array {
    const { position, step, count } = excerpt;
    if (Number.isInteger(position) && Number.isInteger(step)) {
      return slidingDots(signal, (this.centredRow ??= this.row(0)), position - this.reach, step, count);
    }
    const values = new Float32Array(count);
    this.readInto(signal, [excerpt], [values]);
    return values;
  }

  readInto(signal: Float32Array, excerpts: readonly Excerpt[], targets: readonly Float32Array[]): void {
    const spanOf = ({ step, count }: Excerpt): number => Math.ceil(step * count) + this.taps + 1;
    const kernel = vectors();
    const { bank, input, output } = kernel.scratch({
      bank: [Float32Array, (this.phases + 1) * this.taps],
      input: [Float32Array, Math.max(...excerpts.map(spanOf))],
      output: [Float32Array, Math.max(...excerpts.map(({ count }) => count))],
    });
    bank.set((this.bank ??= this.allRows()));
    excerpts.forEach((excerpt, index) => {
      const { position, step, count } = excerpt;
      const whole = Math.floor(position);
      copyHeld(signal, whole - this.reach, input.subarray(0, spanOf(excerpt)));
      kernel.call.polyphase(
        input.byteOffset,
        output.byteOffset,
        count,
        bank.byteOffset,
        this.taps,
        this.phases,
        position - whole,
        step,
      );
      targets[index].set(output.subarray(0, count));
    });
  }

  private row(fraction: number): Float32Array {
    const row = new Float32Array(this.taps);
    let total = 0;
    for (let tap = 0; tap < this.taps; tap++) {
      const away = tap - this.reach - fraction;
      if (Math.abs(away) >= this.reach) continue;
      const angle = 2 * Math.PI * this.cutoff * away;
      const window = Math.exp(WINDOW_BETA * (Math.sqrt(1 - (away / this.reach) ** 2) - 1));
      total += row[tap] = window * (angle === 0 ? 1 : Math.sin(angle) / angle);
    }
    for (let tap = 0; tap < this.taps; tap++) row[tap] /= total;
    return row;
  }

  private allRows(): Float32Array {
    const bank = new Float32Array((this.phases + 1) * this.taps);
    for (let phase = 0; phase <= this.phases; phase++)
      bank.set(this.row(phase / this.phases), phase * this.taps);
    return bank;
  }
}

/** Exact for anything below 0.42 of the sampling rate. */
export const INTERPOLATOR = new SincFilter(0.5, 19);

/** The low-pass is −6 dB at this share of the slower rate: 90 Hz at 250 Hz, and flat to 70 Hz. */
export const LOW_PASS_SHARE = 0.36;
/** How far the low-pass reaches, in samples of the slower rate. */
export const LOW_PASS_REACH = 14;

const lowPasses = new Map<number, SincFilter>();

/** The filter through which a channel at `fromHz` is read at `toHz`. */
export function lowPassFor(fromHz: number, toHz: number): SincFilter {
  const stretch = Math.max(1, fromHz / toHz);
  const filter = lowPasses.get(stretch) ?? new SincFilter(LOW_PASS_SHARE / stretch, LOW_PASS_REACH * stretch);
  lowPasses.set(stretch, filter);
  return filter;
}
