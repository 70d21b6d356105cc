/** The slice and volume periods of a stretch of gradient artefact, from its autocorrelation. */
import { FftBatch, fftSize } from '../../dsp/fft.ts';
import { dominant, highest, type Peak, peaksOf } from '../peaks.ts';
import { LONGEST_TR_SECONDS, SHORTEST_TR_SECONDS } from './markers.ts';

export interface Period {
  seconds: number;
  /** False when slices follow each other without a break, so that the period is just a block of them. */
  isVolume: boolean;
}

/** Below this correlation with itself one period later, a signal is not a scanner's. */
const LEAST_REPEAT = 0.7;
const SLICE_SECONDS = { shortest: 0.022, longest: 0.3 };
const FEWEST_SLICES = 9.5;
const USUAL_TR_SECONDS = 2;
/** About what interpolating a peak can be out by. */
const MISMATCH_FLOOR = 2e-4;
/** Moving by one slice of sixty loses twice this much of the correlation. */
const CLEAR_LEAD = 0.008;

// The rest were set on simulated sequences with TRs of 0.9 to 3 s.
/** A lead of this share of a peak's own mismatch is clear too. */
const LEAD_SHARE = 0.4;
/** A volume, or a block of slices, may match this many times worse than the best lag, and this much more. */
const RIVAL = { times: 4, volume: 0.01, block: 0.003 };
/** A shorter period is the volume if it divides the surest this exactly, and has this share of its lead. */
const DIVIDES_SECONDS = 0.002;
const DIVISOR_LEAD = 0.3;
/** The slice period is the shortest that repeats nearly as well as any. */
const SLICE_REPEAT = { least: 0.5, ofBest: 0.93 };
const HUM_SHARE = 0.96;
/** How far a stated TR may be from the true one. */
const NEAR = { seconds: 0.008, share: 0.005 };
/** Of the signal's length, and of its energy. */
const LONGEST_LAG_SHARE = 0.55;
const LEAST_OVERLAP = 0.05;

function mismatchOf(peak: Peak | undefined): number {
  return Math.max(0, 1 - (peak?.height ?? 0)) + MISMATCH_FLOOR;
}

export class Repeats {
  /** Positions are lags in seconds; heights are correlations. */
  private readonly peaks: Peak[];
  /** The best correlation at any lag that could be a TR. */
  readonly strength: number;
  /** Mains, or any steady tone, repeats as well after less than a slice as after a volume. */
  private readonly isHum: boolean;
  private readonly longestLag: number;

  constructor(signal: Float32Array, rateHz: number) {
    this.longestLag = Math.min(
      (LONGEST_LAG_SHARE * signal.length) / rateHz,
      LONGEST_TR_SECONDS + SLICE_SECONDS.longest,
    );
    const lags = Math.floor(this.longestLag * rateHz);
    const all = peaksOf(autocorrelation(signal, lags)).map(({ position, height }) => ({
      position: position / rateHz,
      height,
    }));
    this.peaks = dominant(
      all.filter(({ position }) => position > SLICE_SECONDS.shortest / 2),
      SLICE_SECONDS.shortest / 2,
    );
    this.strength =
      highest(this.peaks.filter(({ position }) => position >= SHORTEST_TR_SECONDS))?.height ?? 0;
    const quick = all.filter(
      ({ position }) => position > SLICE_SECONDS.shortest / 2 && position < SLICE_SECONDS.shortest,
    );
    this.isHum = quick.some(({ height }) => height > HUM_SHARE * this.strength);
  }

  /** The true period near a nominal one, if the signal repeats there. */
  near(seconds: number): Peak | undefined {
    const peak = highest(
      this.peaks.filter(
        ({ position }) => Math.abs(position - seconds) <= Math.max(NEAR.seconds, NEAR.share * seconds),
      ),
    );
    return peak && peak.height >= LEAST_REPEAT && !this.isHum ? peak : undefined;
  }

  /**
   * The signal matches itself after any number of slices, but best after a whole volume, since only then do
   * the breaks between volumes line up too.
   */
  period(): Period | undefined {
    const long = this.peaks.filter(({ position }) => position >= SHORTEST_TR_SECONDS);
    const best = highest(long);
    if (!best || best.height < LEAST_REPEAT || this.isHum) return undefined;
    const standing = long.filter((peak) => peak.height >= LEAST_REPEAT && this.standsOut(peak));
    const surest = highest(standing);
    if (surest && mismatchOf(surest) <= RIVAL.times * mismatchOf(best) + RIVAL.volume) {
      const volume = standing.find((peak) => {
        const volumes = Math.round(surest.position / peak.position);
        const divides = Math.abs(volumes * peak.position - surest.position) < DIVIDES_SECONDS * volumes;
        return divides && this.leadOf(peak) > DIVISOR_LEAD * this.leadOf(surest);
      })!;
      // Aliasing alone favours whichever few slices make a whole number of samples.
      if (volume.position * (this.sliceHz() ?? Infinity) >= FEWEST_SLICES)
        return { seconds: volume.position, isVolume: true };
      const volumes = Math.max(1, Math.round(USUAL_TR_SECONDS / volume.position));
      return { seconds: volumes * volume.position, isVolume: false };
    }
    const distance = ({ position }: Peak): number => Math.abs(position - USUAL_TR_SECONDS);
    const good = long.filter((peak) => mismatchOf(peak) <= RIVAL.times * mismatchOf(best) + RIVAL.block);
    return { seconds: good.sort((a, b) => distance(a) - distance(b))[0].position, isVolume: false };
  }

  private standsOut(peak: Peak): boolean {
    const hasBothSides = peak.position < this.longestLag - SLICE_SECONDS.longest / 2;
    return hasBothSides && this.leadOf(peak) > Math.min(LEAD_SHARE * mismatchOf(peak), CLEAR_LEAD);
  }

  /** How much better the match is than it is a slice or two to either side. */
  private leadOf(peak: Peak): number {
    const rivals = this.peaks.filter(
      (other) => other !== peak && Math.abs(other.position - peak.position) < SLICE_SECONDS.longest / 2,
    );
    return mismatchOf(highest(rivals)) - mismatchOf(peak);
  }

  sliceHz(): number | null {
    const short = this.peaks.filter(
      ({ position }) => position >= SLICE_SECONDS.shortest && position <= SLICE_SECONDS.longest,
    );
    const best = highest(short)?.height ?? 0;
    return best < SLICE_REPEAT.least
      ? null
      : 1 / short.find(({ height }) => height >= SLICE_REPEAT.ofBest * best)!.position;
  }
}

/** At each lag, the correlation of the parts that overlap. */
function autocorrelation(signal: Float32Array, lags: number): Float32Array {
  const batch = new FftBatch(fftSize(signal.length + lags));
  const [products] = batch.map([signal], batch.frames, lags, () => {
    batch.forward();
    batch.toPowers();
    return batch.inverse();
  });
  let [head, tail] = [products[0], products[0]];
  const smallest = LEAST_OVERLAP * products[0];
  for (let lag = 0; lag < lags; lag++) {
    products[lag] /= Math.sqrt(Math.max(head, smallest) * Math.max(tail, smallest));
    head -= signal[signal.length - 1 - lag] ** 2;
    tail -= signal[lag] ** 2;
  }
  return products;
}
