/** The heart rate from moment to moment, given only where the beats are plain. */
import { inBand } from '../dsp/band-power.ts';
import { correlate } from '../dsp/correlate.ts';
import { SHORTEST_BEAT_SECONDS } from '../scanner/heartbeats/beat-train.ts';
import { beatsInEcg } from '../scanner/heartbeats/matching.ts';
import { dominant, type Peak } from '../scanner/peaks.ts';
import { dot, mean, median, sum } from '../stats/descriptive.ts';

export const ECG_RATE_HZ = 128;
/** The rate at a moment is that of the intervals that end within this of it. */
const REACH_SECONDS = 4;
/** An interval this many times the usual one may hide a beat, and is left out. */
const LONGEST_INTERVAL = 1.6;
/** Muscle gives false beats at random, so this share of the intervals must lie this near the usual one. */
const STEADY = { share: 0.7, within: 0.3 };
/** The intervals that are kept must fill this share of the time, and be this many. */
const LEAST_COVER = 0.7;
const FEWEST_INTERVALS = 3;
/** The typical beat must explain this share of a beat's power; EEG and muscle match themselves less well. */
const LEAST_LIKENESS = { typical: 0.75, each: 0.5 };
/** Against the typical beat. A T wave, or the noise of a lead that is off, is smaller. */
const LEAST_SIZE = 0.4;
const QRS_BAND = { lowHz: 6, highHz: 35 };
const QRS_REACH = Math.round(0.12 * ECG_RATE_HZ);
/** The full search is too slow for days of ECG, so it only teaches the beat, from the first of these that shows one. */
const LESSONS = { seconds: 15, at: [0.5, 0.1, 0.9] };

function typicalBeat(ecg: Float32Array, filtered: Float32Array): Float32Array | undefined {
  const length = Math.min(ecg.length, LESSONS.seconds * ECG_RATE_HZ);
  for (const share of LESSONS.at) {
    const start = Math.round(share * (ecg.length - length));
    const train = beatsInEcg(ecg.subarray(start, start + length), ECG_RATE_HZ);
    if (!train || train.likeness < LEAST_LIKENESS.typical) continue;
    const starts = train.times.slice(1, -1).map((time) => start + Math.round(time * ECG_RATE_HZ) - QRS_REACH);
    return new Float32Array(2 * QRS_REACH).map((_, at) => mean(starts.map((first) => filtered[first + at])));
  }
  return undefined;
}

/** In seconds. */
function beatsIn(ecg: Float32Array): number[] {
  const [filtered] = inBand([ecg], 2, QRS_BAND, ECG_RATE_HZ);
  const beat = typicalBeat(ecg, filtered);
  if (!beat) return [];
  const own = dot(beat, beat);
  const products = correlate(filtered, beat);
  const peaks: Peak[] = [];
  for (let at = 1; at < products.length - 1; at++) {
    const height = products[at];
    if (height < LEAST_SIZE * own || height < products[at - 1] || height <= products[at + 1]) continue;
    const wave = filtered.subarray(at, at + beat.length);
    if (height ** 2 >= LEAST_LIKENESS.each * own * dot(wave, wave))
      peaks.push({ position: (at + QRS_REACH) / ECG_RATE_HZ, height });
  }
  return dominant(peaks, SHORTEST_BEAT_SECONDS).map(({ position }) => position);
}

/** Beats a minute at each of some moments, which are in order and in seconds from the signal's start; else NaN. */
export function heartRatesAt(ecg: Float32Array, moments: readonly number[]): number[] {
  const beats = beatsIn(ecg);
  let first = 1;
  return moments.map((moment) => {
    const from = Math.max(0, moment - REACH_SECONDS);
    const to = Math.min(ecg.length / ECG_RATE_HZ, moment + REACH_SECONDS);
    while (beats[first] < from) first++;
    const intervals: number[] = [];
    for (let beat = first; beats[beat] < to; beat++) intervals.push(beats[beat] - beats[beat - 1]);
    const usual = median(intervals);
    const kept = intervals.filter((interval) => interval <= LONGEST_INTERVAL * usual);
    const steady = kept.filter((interval) => Math.abs(interval / usual - 1) <= STEADY.within);
    if (steady.length < STEADY.share * kept.length) return NaN;
    const isPlain = kept.length >= FEWEST_INTERVALS && sum(kept) >= LEAST_COVER * (to - from);
    return isPlain ? (60 * kept.length) / sum(kept) : NaN;
  });
}
