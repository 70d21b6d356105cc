/** How ten seconds of EEG stand against the minutes before them: the traits of a seizure's build-up. */
import { clamp, mean, median } from '../stats/descriptive.ts';
import { type BandLevels, LOWEST_DECADE, STEPS_A_DECADE } from './band-levels.ts';
import type { Derivation } from './chains.ts';
import { awayFromEyes, largest } from './signals.ts';

/** The ACNS's shortest seizure. Windows are 2 s long and 1 s apart, so nine of them cover it. */
export const STRETCH_WINDOWS = 9;
/** The background is the two minutes that end ten seconds earlier. */
const BACKGROUND = { seconds: 120, gapSeconds: 10, fewestSeconds: 30 };
/** Without that, the quietest fifth of the first minutes stands in, which lies about this far below their median. */
const QUIET = { share: 0.2, decades: 0.1 };
/** A rise counts for no more beyond this, since only artefact goes much further. */
const MOST_RISE_DECADES = 1.5;
/** With less, nothing else is worked out. */
const LEAST_RISE_DECADES = 0.2;

/** By derivation, in decades of µV². */
export interface BackgroundLevels {
  delta: number[];
  theta: number[];
}

/** Powers are in decades. "Leading" derivations are the quarter that rise most, other than those beside the eyes. */
export type BuildUpTraits = Record<
  | 'rise'
  | 'thetaRise'
  | 'spread'
  | 'slowness'
  | 'unsteadiness'
  | 'muscle'
  | 'alpha'
  | 'rhythm'
  | 'power'
  | 'leadSlow'
  | 'allPower'
  | 'asym',
  number
>;

export class BuildUp {
  /** The number of windows. */
  readonly count: number;
  private readonly tables: BandLevels['tables'];
  private readonly rows: number[];
  private readonly clearRows: number[];
  private readonly sorted = new Uint8Array(BACKGROUND.seconds + BACKGROUND.gapSeconds);

  constructor({ tables }: BandLevels, derivations: readonly Derivation[]) {
    this.tables = tables;
    this.rows = derivations.map((_, row) => row);
    this.clearRows = awayFromEyes(derivations);
    this.count = tables.delta.length / derivations.length;
  }

  /** A quantile of one derivation's bytes over the windows [from, to). */
  quantileOf(
    table: keyof BandLevels['tables'],
    row: number,
    from: number,
    to: number,
    share: number,
  ): number {
    const { sorted } = this;
    const values = this.tables[table];
    const count = Math.min(to, this.count, from + sorted.length) - from;
    for (let i = 0; i < count; i++) {
      const value = values[(from + i) * this.rows.length + row];
      let at = i;
      for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
      sorted[at] = value;
    }
    return sorted[Math.round(share * (count - 1))];
  }

  private decades(
    table: keyof BandLevels['tables'],
    row: number,
    from: number,
    to: number,
    share: number,
  ): number {
    return this.quantileOf(table, row, from, to, share) / STEPS_A_DECADE + LOWEST_DECADE;
  }

  backgroundAt(window: number): BackgroundLevels {
    const to = window - BACKGROUND.gapSeconds;
    const levels = (band: 'delta' | 'theta'): number[] =>
      this.rows.map((row) =>
        to >= BACKGROUND.fewestSeconds
          ? this.decades(band, row, Math.max(0, to - BACKGROUND.seconds), to, 0.5)
          : this.decades(band, row, 0, BACKGROUND.seconds, QUIET.share) + QUIET.decades,
      );
    return { delta: levels('delta'), theta: levels('theta') };
  }

  /** By derivation: the rise in delta or theta that is kept up for three quarters of the windows. */
  risesOver(background: BackgroundLevels, from: number, to: number): number[] {
    return this.rows.map((row) =>
      Math.max(
        this.decades('delta', row, from, to, 0.25) - background.delta[row],
        this.decades('theta', row, from, to, 0.25) - background.theta[row],
      ),
    );
  }

  leadingRows(rises: readonly number[]): number[] {
    return largest(rises, Math.max(3, this.rows.length >> 2), this.clearRows);
  }

  /** By derivation: the usual power in delta or theta, whichever is more. */
  powersOver(from: number, to: number): number[] {
    return this.rows.map((row) =>
      Math.max(this.decades('delta', row, from, to, 0.5), this.decades('theta', row, from, to, 0.5)),
    );
  }

  /** Of the stretch that starts at a window; null when it hardly rises. */
  traitsAt(from: number, background: BackgroundLevels): BuildUpTraits | null {
    const to = from + STRETCH_WINDOWS;
    const rises = this.risesOver(background, from, to);
    const leading = this.leadingRows(rises);
    const led = (measure: (row: number) => number): number => mean(leading.map(measure));
    const rise = led((row) => rises[row]);
    if (rise < LEAST_RISE_DECADES) return null;
    const at = (band: keyof BandLevels['tables'], row: number, share = 0.5): number =>
      this.decades(band, row, from, to, share);
    const powers = this.powersOver(from, to);
    const capped = (decades: number): number => clamp(decades, 0, MOST_RISE_DECADES);
    return {
      rise: capped(rise),
      thetaRise: capped(led((row) => at('theta', row) - background.theta[row])),
      spread: capped(median(rises)),
      slowness: Math.max(-0.7, median(this.rows.map((row) => at('slow', row) - powers[row]))),
      leadSlow: Math.max(
        -0.7,
        led((row) => at('slow', row) - powers[row]),
      ),
      unsteadiness: led((row) => at('theta', row, 0.85) - at('theta', row, 0.15)),
      muscle: Math.max(
        -1.5,
        led((row) => at('muscle', row) - powers[row]),
      ),
      alpha: Math.max(
        -1,
        led((row) => at('alpha', row) - powers[row]),
      ),
      rhythm: led((row) => this.quantileOf('peakPercent', row, from, to, 0.5) / 100),
      power: Math.min(
        3.5,
        led((row) => powers[row]),
      ),
      allPower: Math.min(3.5, median(powers)),
      asym: capped(rise - median(rises)),
    };
  }
}
