/** Cuts and aligns the events to be sorted, and picks the channels that show them. */
import type { EegLayout } from '../../eeg/eeg-block.ts';
import { elliptic } from '../../dsp/elliptic.ts';
import type { Recording } from '../../eeg/recording.ts';
import { argMax, dot, median, sum } from '../../stats/descriptive.ts';
import { cut, readEpoch, type Signals, spikeEeg } from '../eeg.ts';

/** The paper's rate and band. All counts of samples here are at this rate. */
export const SORT_RATE_HZ = 250;
const BAND = { lowHz: 4, highHz: 50 };
/** 80 ms before the peak and 220 ms after. */
export const BEFORE = 20;
export const LENGTH = 75;
/** The peak is looked for 20 ms to each side of the mark. */
export const REACH = 5;
/** Half a second of background is read ahead of each event. */
const LEAD = 125;

export interface RawEvent {
  /** `LENGTH` + 2 × `REACH` samples, with the mark at `BEFORE` + `REACH`. */
  wide: Signals;
  background: Signals;
}

export function sortingEeg(recording: Recording, layout: EegLayout): Recording {
  return spikeEeg(recording, { ...layout, rateHz: SORT_RATE_HZ }, (rateHz) => elliptic(BAND, rateHz));
}

export function readEvent(eeg: Recording, onsetSeconds: number): RawEvent {
  const signals = readEpoch(eeg, onsetSeconds, LEAD + BEFORE + REACH, LENGTH - BEFORE + REACH);
  return { wide: cut(signals, LEAD, LENGTH + 2 * REACH), background: cut(signals, 0, LEAD) };
}

function nearMark(row: Float32Array): Float32Array {
  return row.subarray(BEFORE, BEFORE + 2 * REACH + 1).map(Math.abs);
}

/**
 * Channels from the most active down. Each is the one that adds most to what those before it show of the
 * events, so that a rare focus gets its channels before a common one gets its twelfth.
 */
export function rankChannels(events: readonly RawEvent[], count: number): number[] {
  const rows = [...events[0].wide.keys()];
  const sizes = rows.map((row) => {
    const usual = median(events.map(({ background }) => dot(background[row], background[row]))) / LEAD || 1;
    return events.map(({ wide }) => Math.max(...nearMark(wide[row])) ** 2 / usual);
  });
  const largest = events.map((_, event) => Math.max(...sizes.map((size) => size[event])) || 1);
  const shown = events.map(() => 0);
  const ranked: number[] = [];
  while (ranked.length < count && rows.length > 0) {
    const gainOf = (row: number): number =>
      sum(sizes[row].map((size, event) => (size / largest[event]) ** 2 / (1 + 4 * shown[event]) ** 2));
    const [row] = rows.splice(argMax(rows.map(gainOf)), 1);
    sizes[row].forEach((size, event) => (shown[event] += (size / largest[event]) ** 2));
    ranked.push(row);
  }
  return ranked;
}

/** The paper takes the negative peak; taking the larger of either sign lets an inverted recording be sorted. */
export function alignedOnPeak({ wide }: RawEvent, rows: readonly number[]): Signals {
  const sizes = rows.map((row) => nearMark(wide[row]));
  const start = argMax(sizes[argMax(sizes.map((size) => Math.max(...size)))]);
  return rows.map((row) => wide[row].subarray(start, start + LENGTH));
}
