/** Each derivation's power by band, once a second, which is all that the search for seizures keeps of the EEG. */
import { FftBatch } from '../dsp/fft.ts';
import type { Run } from '../dsp/runs.ts';
import { CHAIN_RATE_HZ } from './chains.ts';
import type { ChainSignals } from './signals.ts';

/** Two seconds, so that bin k lies at k ÷ 2 Hz. */
const WINDOW = 2 * CHAIN_RATE_HZ;
/** The first bin of each band, and the end of the last: 0.5, 2, 4, 8, 13, 20 and 30 Hz. */
const BAND_BINS = { slow: [1, 4], delta: [4, 8], theta: [8, 16], alpha: [16, 26], muscle: [40, 60] } as const;
export type LevelBand = keyof typeof BAND_BINS;
/** The rhythm is the highest peak from 1.5 to 13 Hz once the usual fall with frequency is undone. */
const RHYTHM_BINS = { first: 3, last: 26, of: 36, flatBelow: 4 };

/** A byte holds a power from 0.001 µV² up, in twentieths of a decade. */
export const STEPS_A_DECADE = 20;
export const LOWEST_DECADE = -3;

/** Each table has one byte for every derivation of every second: `[second × rows + row]`. */
export interface BandLevels {
  /** Where the first window starts. */
  startSeconds: number;
  tables: Record<LevelBand | 'tenthsHz' | 'peakPercent', Uint8Array>;
}

const TAPER = new Float32Array(WINDOW).map((_, index) => Math.sin((Math.PI * index) / WINDOW) ** 2);
/** Makes the bins of a Hann window add up to the variance. */
const POWER_SCALE = 2 / (WINDOW * WINDOW * 0.375);
const BANDS = Object.entries(BAND_BINS) as [LevelBand, readonly [number, number]][];

function levelOf(power: number): number {
  return Math.max(0, Math.min(255, Math.round(STEPS_A_DECADE * (Math.log10(power) - LOWEST_DECADE))));
}

/** `power` holds four spectra side by side. */
function noteRhythm(power: Float32Array, lane: number, { tables }: BandLevels, place: number): void {
  const { first, last, of, flatBelow } = RHYTHM_BINS;
  let [total, most, centre, before, here] = [1e-9, 0, 0, 0, 0];
  for (let bin = first - 1; bin < of; bin++) {
    const next = power[4 * bin + lane] * Math.max(bin, flatBelow);
    const three = before + here + next;
    if (bin > first && bin <= last && three > most) {
      most = three;
      centre = bin - 1 + (next - before) / three;
    }
    total += next;
    before = here;
    here = next;
  }
  tables.tenthsHz[place] = Math.round(5 * centre);
  tables.peakPercent[place] = Math.round((100 * most) / total);
}

/** For the whole windows that start in `own`. */
export function bandLevelsIn({ whole, startSeconds }: ChainSignals, own: Run): BandLevels {
  const rows = whole.length;
  const lastStart = Math.min(own.end - 1, whole[0].length - WINDOW);
  const seconds = Math.max(0, Math.floor((lastStart - own.start) / CHAIN_RATE_HZ) + 1);
  const names = [...Object.keys(BAND_BINS), 'tenthsHz', 'peakPercent'];
  const levels: BandLevels = {
    startSeconds: startSeconds + own.start / CHAIN_RATE_HZ,
    tables: Object.fromEntries(
      names.map((name) => [name, new Uint8Array(seconds * rows)]),
    ) as BandLevels['tables'],
  };
  const bands = BANDS.map(([name, [from, to]]) => ({ table: levels.tables[name], from, to }));
  const batch = new FftBatch(WINDOW);
  const { frames, totals, call } = batch;
  for (let first = 0; first < seconds * rows; first += 4) {
    const lanes = Math.min(4, seconds * rows - first);
    for (let lane = 0; lane < lanes; lane++) {
      const signal = whole[(first + lane) % rows];
      const start = own.start + Math.floor((first + lane) / rows) * CHAIN_RATE_HZ;
      for (let i = 0; i < WINDOW; i++) frames[4 * i + lane] = TAPER[i] * signal[start + i];
    }
    totals.fill(0);
    call.addPower(batch.forward(), totals.byteOffset, batch.bins, POWER_SCALE);
    for (let lane = 0; lane < lanes; lane++) {
      for (const { table, from, to } of bands) {
        let power = 0;
        for (let bin = from; bin < to; bin++) power += totals[4 * bin + lane];
        table[first + lane] = levelOf(power);
      }
      noteRhythm(totals, lane, levels, first + lane);
    }
  }
  return levels;
}

/** The levels of consecutive blocks as one. */
export function joinedLevels(parts: readonly BandLevels[]): BandLevels {
  const tables = { ...parts[0].tables };
  for (const name of Object.keys(tables) as (keyof typeof tables)[]) {
    tables[name] = new Uint8Array(parts.reduce((count, part) => count + part.tables[name].length, 0));
    parts.reduce((filled, part) => {
      tables[name].set(part.tables[name], filled);
      return filled + part.tables[name].length;
    }, 0);
  }
  return { startSeconds: parts[0].startSeconds, tables };
}
