/** How ten seconds of EEG stand against the minutes before them: the traits of a seizure's build-up. */
import { clamp, mean, median } from '../stats/descriptive.ts';
import { type BandLevels, LOWEST_DECADE, STEPS_A_DECADE } from './band-levels.ts';
import type { Derivation } from './chains.ts';
import { loneElectrodeRows } from './field.ts';
import { awayFromEyes, largest, rowsWhere } from './signals.ts';

/** The ACNS's shortest seizure. Windows are 2 s long and 1 s apart, so nine of them cover it. */
export const STRETCH_WINDOWS = 9;
/** The background is the two minutes that end ten seconds earlier; without 30 s of those, the quietest seconds near. */
const BACKGROUND = { seconds: 120, gapSeconds: 10, fewestSeconds: 30, quietWindows: 5 };
/** Beyond these, more of a trait says no more: only artefact goes much further. */
const MOST = { rise: 1.5, power: 3.5, fastness: 0.7, focus: 0.4 };
/** How far two derivations may lead the third. */
const ONE_ELECTRODE_DECADES = 0.2;
/** Delta and theta this far below the muscle band are no more than white noise would have. */
const NOISE_DECADES = -0.45;
/** With less, nothing else is worked out. */
const LEAST_RISE_DECADES = 0.2;
/** Theta that is this much larger at the back, on both sides, is a slow posterior rhythm that came with closed eyes. */
const POSTERIOR_DECADES = 0.15;

/** By derivation, in decades of µV². */
export interface BackgroundLevels {
  delta: number[];
  theta: number[];
}

/** All are in decades of power. The leading derivations are the quarter that rise most, away from the eyes. */
export type BuildUpTraits = {
  /** The leading derivations' delta or theta over their background. */
  rise: number;
  /** Over the head, what lies below 2 Hz against delta or theta: movement, eyes and sleep have more. */
  slowness: number;
  /** How much the leading derivations' theta swings from second to second. */
  unsteadiness: number;
  power: number;
  /** The leading derivations' rise over that of the median one: a change of state reaches all alike. */
  focus: number;
  /** Beside both eyes against the leading derivations: fast blinking has more. */
  eyes: number;
};

export class BuildUp {
  /** The number of windows. */
  readonly count: number;
  private readonly levels: BandLevels;
  private readonly derivations: readonly Derivation[];
  private readonly keepsLoneElectrodes: boolean;
  private readonly rows: number[];
  private readonly clearRows: number[];
  private readonly frontRows: number[];
  /** Left, then right. */
  private readonly eyeRows: number[][];
  private readonly backRows: number[][];
  private readonly sorted = new Uint8Array(BACKGROUND.seconds);

  /** A fit `keepsLoneElectrodes`, which are its best examples of artefact. */
  constructor(levels: BandLevels, derivations: readonly Derivation[], { keepsLoneElectrodes = false } = {}) {
    const bySide = (key: 'isByEye' | 'isPosterior'): number[][] =>
      ['left', 'right'].map((side) => rowsWhere(derivations, (one) => one[key] && one.side === side));
    this.levels = levels;
    this.keepsLoneElectrodes = keepsLoneElectrodes;
    this.derivations = derivations;
    this.rows = derivations.map((_, row) => row);
    this.clearRows = awayFromEyes(derivations);
    this.frontRows = rowsWhere(derivations, ({ isPosterior }) => !isPosterior);
    this.eyeRows = bySide('isByEye');
    this.backRows = bySide('isPosterior');
    this.count = levels.delta.length / derivations.length;
  }

  /** A quantile of one derivation's power over the windows [from, to). */
  private decades(band: keyof BandLevels, row: number, from: number, to: number, share: number): number {
    const { sorted } = this;
    const values = this.levels[band];
    const stride = this.rows.length;
    const count = Math.min(to, this.count) - from;
    // Every third window is enough for a long stretch.
    const step = count > 2 * BACKGROUND.fewestSeconds ? 3 : 1;
    let filled = 0;
    for (let window = from; window < from + count; window += step) {
      const value = values[window * stride + row];
      let at = filled++;
      for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
      sorted[at] = value;
    }
    return sorted[Math.round(share * (filled - 1))] / STEPS_A_DECADE + LOWEST_DECADE;
  }

  backgroundAt(window: number): BackgroundLevels {
    const { seconds, gapSeconds, fewestSeconds, quietWindows } = BACKGROUND;
    const over = (from: number, to: number): BackgroundLevels => ({
      delta: this.rows.map((row) => this.decades('delta', row, from, to, 0.5)),
      theta: this.rows.map((row) => this.decades('theta', row, from, to, 0.5)),
    });
    const to = window - gapSeconds;
    if (to >= fewestSeconds) return over(Math.max(0, to - seconds), to);
    const quiet = Array.from(
      { length: Math.max(1, Math.min(seconds, this.count) - quietWindows) },
      (_, from) => over(from, from + quietWindows),
    );
    const loudness = quiet.map(({ delta, theta }) => mean(delta) + mean(theta));
    return quiet[loudness.indexOf(Math.min(...loudness))];
  }

  /** By derivation: the rise in delta or theta that is kept up for three quarters of the windows. */
  risesOver(background: BackgroundLevels, from: number, to: number): number[] {
    const theta = this.rows.map((row) => this.decades('theta', row, from, to, 0.25));
    const on = (rows: readonly number[]): number => mean(rows.map((row) => theta[row]));
    const isPosteriorRhythm = Math.min(...this.backRows.map(on)) > on(this.frontRows) + POSTERIOR_DECADES;
    return this.rows.map((row) => {
      const delta = this.decades('delta', row, from, to, 0.25);
      const rise = Math.max(
        delta - background.delta[row],
        isPosteriorRhythm ? -Infinity : theta[row] - background.theta[row],
      );
      const isNoise =
        rise > 0 && Math.max(delta, theta[row]) < this.decades('muscle', row, from, to, 0.25) + NOISE_DECADES;
      return isNoise ? 0 : rise;
    });
  }

  leadingRows(rises: readonly number[]): number[] {
    return largest(rises, Math.max(3, this.rows.length >> 2), this.clearRows);
  }

  private powerOf(row: number, from: number, to: number): number {
    return Math.max(this.decades('delta', row, from, to, 0.5), this.decades('theta', row, from, to, 0.5));
  }

  slownessOf(row: number, from: number, to: number): number {
    return this.decades('slow', row, from, to, 0.5) - this.powerOf(row, from, to);
  }

  /** One bad electrode lifts two derivations, so those count for little more than the third. */
  private riseOf(rises: readonly number[]): number {
    const leading = this.leadingRows(rises);
    return mean(leading.map((row) => Math.min(rises[row], rises[leading[2] ?? row] + ONE_ELECTRODE_DECADES)));
  }

  /** Of the stretch that starts at a window; null when it hardly rises. */
  traitsAt(from: number, background: BackgroundLevels): BuildUpTraits | null {
    const to = from + STRETCH_WINDOWS;
    const rises = this.risesOver(background, from, to);
    if (!(this.riseOf(rises) >= LEAST_RISE_DECADES)) return null;
    const powers = this.rows.map((row) => this.powerOf(row, from, to));
    const sizes = powers.map((decades) => 10 ** (decades / 2));
    if (!this.keepsLoneElectrodes)
      for (const row of loneElectrodeRows(sizes, this.derivations)) rises[row] = 0;
    const rise = this.riseOf(rises);
    if (!(rise >= LEAST_RISE_DECADES)) return null;
    const leading = this.leadingRows(rises);
    const led = (measure: (row: number) => number): number => mean(leading.map(measure));
    const power = led((row) => powers[row]);
    const byEye = this.eyeRows.map((rows) => mean(rows.map((row) => powers[row])));
    return {
      rise: Math.min(MOST.rise, rise),
      slowness: Math.max(-MOST.fastness, median(this.rows.map((row) => this.slownessOf(row, from, to)))),
      unsteadiness: led(
        (row) => this.decades('theta', row, from, to, 0.85) - this.decades('theta', row, from, to, 0.15),
      ),
      power: Math.min(MOST.power, power),
      focus: clamp(rise - median(rises), 0, MOST.focus),
      eyes: clamp(Math.min(...byEye) - power || 0, 0, 1),
    };
  }
}
