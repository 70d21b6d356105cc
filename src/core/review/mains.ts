/** Whether a page is thick with mains hum. */
import { MAINS_HZ } from '../dsp/filter-design.ts';
import { HIGHEST_EDGE_SHARE } from '../eeg/derived.ts';
import { median } from '../stats/descriptive.ts';
import type { Page, PageTrace } from './page.ts';

/** At 7 µV/mm, hum of this amplitude makes a trace more than a millimetre thick. */
const VISIBLE_UV = 4;
/** Hum is a lone line. Muscle is as strong beside it, and a scanner's gradients give a row of lines. */
const BESIDE_HZ = [-20, -18, -16, -14, -12, -10, -8, -6, -4, 4];
const TIMES_THE_SIDES = 4;
/** One noisy electrode wants mending, and not a filter on all the others. */
const LEAST_SHARE_OF_TRACES = 0.25;
const MOST_SECONDS = 5;

/** The mains frequency that shows in the page's EEG, if one does. */
export function humHz({ traces }: Page): number | undefined {
  const eeg = traces.filter(({ kind, unit, bad }) => kind === 'eeg' && unit === 'uV' && !bad);
  return MAINS_HZ.find(
    (hz) => eeg.filter((trace) => hums(trace, hz)).length > LEAST_SHARE_OF_TRACES * eeg.length,
  );
}

function hums(trace: PageTrace, mainsHz: number): boolean {
  if (mainsHz >= HIGHEST_EDGE_SHARE * trace.rateHz) return false;
  const seconds = taperedSeconds(trace);
  const uvAt = (hz: number): number =>
    median(seconds.map((values) => amplitudeAt(values, hz / trace.rateHz)));
  const uv = uvAt(mainsHz);
  return uv > VISIBLE_UV && BESIDE_HZ.every((away) => uv > TIMES_THE_SIDES * uvAt(mainsHz + away));
}

/** The first whole recorded seconds, each under a Hann window whose mean is 1. */
function taperedSeconds({ samples, rateHz }: PageTrace): Float32Array[] {
  const length = Math.round(rateHz);
  return Array.from({ length: Math.floor(samples.length / length) }, (_, second) =>
    samples.subarray(second * length, (second + 1) * length),
  )
    .filter((values) => !values.includes(NaN))
    .slice(0, MOST_SECONDS)
    .map((values) => values.map((value, i) => value * (1 - Math.cos((2 * Math.PI * i) / length))));
}

/** Goertzel's recursion. */
function amplitudeAt(values: Float32Array, cyclesASample: number): number {
  const weight = 2 * Math.cos(2 * Math.PI * cyclesASample);
  let last = 0;
  let before = 0;
  for (const value of values) {
    const next = value + weight * last - before;
    before = last;
    last = next;
  }
  return (2 * Math.sqrt(Math.abs(last ** 2 + before ** 2 - weight * last * before))) / values.length;
}
