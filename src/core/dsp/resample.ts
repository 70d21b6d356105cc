import { SincFilter } from './sinc-filter.ts';

/** The filter of SciPy's `resample_poly`: a sinc cut at its tenth zero under a Kaiser window. */
const ZERO_CROSSINGS = 10;
const KAISER_BETA = 5;
/** Ratios that need more phases than this take the nearest of this many. */
const MOST_PHASES = 1024;

/** Changes the sampling rate by any ratio. Sample 0 keeps its time. */
export class Resampler {
  private readonly step: number;
  private readonly filter: SincFilter;

  constructor(fromHz: number, toHz: number) {
    this.step = fromHz / toHz;
    const stretch = Math.max(1, this.step);
    this.filter = new SincFilter({
      cutoff: 0.5 / stretch,
      halfWidth: ZERO_CROSSINGS * stretch,
      window: (share) => besselI0(KAISER_BETA * Math.sqrt(1 - share ** 2)),
      phases: phasesFor(this.step),
    });
  }

  /** The input samples [start, end) on which `count` outputs from `first` depend. */
  inputRange(first: number, count: number): { start: number; end: number } {
    const { reach, taps } = this.filter;
    return {
      start: Math.floor(first * this.step) - reach,
      end: Math.ceil((first + count) * this.step) - reach + taps,
    };
  }

  /**
   * Outputs `first` onward, from a signal whose own first sample is input number `signalStart`. Where the
   * signal does not reach, its end values stand in.
   */
  apply(signal: Float32Array, signalStart: number, first: number, count: number): Float32Array {
    const { step } = this;
    return this.filter.read(signal, { position: first * step - signalStart, step, count });
  }
}

function phasesFor(step: number): number {
  for (let phases = 1; phases < MOST_PHASES; phases++) {
    if (Math.abs(step * phases - Math.round(step * phases)) < 1e-9) return phases;
  }
  return MOST_PHASES;
}

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > 1e-12 * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}
