import { vectors } from '../kernels/vectors.ts';

/** The filter of SciPy's `resample_poly`: a sinc cut at its tenth zero under a Kaiser window. */
const ZERO_CROSSINGS = 10;
const KAISER_BETA = 5;
/** Ratios that need more phases than this take the nearest of this many. */
const MOST_PHASES = 1024;

/** Changes the sampling rate by any ratio. Sample 0 keeps its time. */
export class Resampler {
  private readonly step: number;
  private readonly phases: number;
  private readonly taps: number;
  /** Input samples before an output's position that it depends on. */
  private readonly reach: number;
  /** `phases` + 1 rows of `taps`; row p is for an output p ÷ phases past an input sample. */
  private readonly bank: Float32Array;

  constructor(fromHz: number, toHz: number) {
    this.step = fromHz / toHz;
    this.phases = phasesFor(this.step);
    const stretch = Math.max(1, this.step);
    this.reach = Math.ceil(ZERO_CROSSINGS * stretch);
    this.taps = Math.ceil((2 * this.reach + 2) / 8) * 8;
    this.bank = new Float32Array((this.phases + 1) * this.taps);
    for (let phase = 0; phase <= this.phases; phase++) {
      const row = Float64Array.from({ length: this.taps }, (_, tap) =>
        windowedSinc((tap - this.reach - phase / this.phases) / stretch),
      );
      // Every row sums to 1, so that a large offset leaves no ripple.
      const total = row.reduce((a, b) => a + b);
      this.bank.set(
        row.map((value) => value / total),
        phase * this.taps,
      );
    }
  }

  /** The input samples [start, end) on which `count` outputs from `first` depend. */
  inputRange(first: number, count: number): { start: number; end: number } {
    return {
      start: Math.floor(first * this.step) - this.reach,
      end: Math.ceil((first + count) * this.step) - this.reach + this.taps,
    };
  }

  /**
   * Outputs `first` onward, from a signal whose own first sample is input number `signalStart`. Where the
   * signal does not reach, its end values stand in.
   */
  apply(signal: Float32Array, signalStart: number, first: number, count: number): Float32Array {
    const { start, end } = this.inputRange(first, count);
    const kernel = vectors();
    const { bank, input, output } = kernel.scratch({
      bank: [Float32Array, this.bank.length],
      input: [Float32Array, end - start],
      output: [Float32Array, count],
    });
    bank.set(this.bank);
    const lead = Math.min(input.length, Math.max(0, signalStart - start));
    const body = signal.subarray(Math.max(0, start - signalStart), Math.max(0, end - signalStart));
    input.fill(signal[0], 0, lead);
    input.set(body, lead);
    input.fill(signal[signal.length - 1], lead + body.length);
    const position = first * this.step - Math.floor(first * this.step);
    kernel.call.polyphase(
      input.byteOffset,
      output.byteOffset,
      count,
      bank.byteOffset,
      this.taps,
      this.phases,
      position,
      this.step,
    );
    return output.slice();
  }
}

function phasesFor(step: number): number {
  for (let phases = 1; phases < MOST_PHASES; phases++) {
    if (Math.abs(step * phases - Math.round(step * phases)) < 1e-9) return phases;
  }
  return MOST_PHASES;
}

function windowedSinc(x: number): number {
  if (Math.abs(x) >= ZERO_CROSSINGS) return 0;
  const sinc = x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
  return sinc * besselI0(KAISER_BETA * Math.sqrt(1 - (x / ZERO_CROSSINGS) ** 2));
}

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-12 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}
