/** The sums that a burst's features come from. They add, so a burst may cross any number of blocks. */
import type { SampleRange } from '../dsp/runs.ts';
import { LABELS } from '../eeg/events.ts';
import { sum } from '../stats/descriptive.ts';
import { type BurstFeatures, type MeasuredBurst, POWER_BANDS } from './features.ts';
import { BURST_RATE_HZ, FREQUENCY_COUNT } from './stockwell.ts';

export interface BurstTally extends SampleRange {
  channel: number;
  lowestHz: number;
  highestHz: number;
  peakPower: number;
  peakHz: number;
  /** Time-frequency points above the threshold, and their total power. */
  points: number;
  pointPower: number;
  /** Over those points, the total count of electrodes that are above the threshold there too. */
  sharedPoints: number;
  /** Total power, above the threshold or not, in each of `POWER_BANDS`. */
  bandPowers: number[];
}

/** Tallies one run of an image, but for `sharedPoints`. */
export function tallyOf(
  image: readonly Float32Array[],
  run: SampleRange,
  channel: number,
  threshold: number,
): BurstTally {
  const rowTotals = new Float64Array(FREQUENCY_COUNT);
  let [lowestHz, highestHz, peakPower, peakHz, points, pointPower] = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < FREQUENCY_COUNT; row++) {
    const values = image[row];
    let total = 0;
    for (let i = run.start; i < run.end; i++) {
      const power = values[i];
      total += power;
      if (power <= threshold) continue;
      points++;
      pointPower += power;
      lowestHz ||= row + 1;
      highestHz = row + 1;
      if (power <= peakPower) continue;
      peakPower = power;
      peakHz = row + 1;
    }
    rowTotals[row] = total;
  }
  const bandPowers = POWER_BANDS.map(({ lowHz, highHz }) => sum(rowTotals.subarray(lowHz - 1, highHz)));
  const { start, end } = run;
  return {
    start,
    end,
    channel,
    lowestHz,
    highestHz,
    peakPower,
    peakHz,
    points,
    pointPower,
    sharedPoints: 0,
    bandPowers,
  };
}

export function joined(early: BurstTally, late: BurstTally): BurstTally {
  return {
    ...(late.peakPower > early.peakPower ? late : early),
    start: early.start,
    end: late.end,
    lowestHz: Math.min(early.lowestHz, late.lowestHz),
    highestHz: Math.max(early.highestHz, late.highestHz),
    points: early.points + late.points,
    pointPower: early.pointPower + late.pointPower,
    sharedPoints: early.sharedPoints + late.sharedPoints,
    bandPowers: early.bandPowers.map((power, band) => power + late.bandPowers[band]),
  };
}

/** `names` holds every electrode that spread was counted over. */
export function burstOf(tally: BurstTally, names: readonly string[]): MeasuredBurst {
  const samples = tally.end - tally.start;
  const features = {
    heightHz: tally.highestHz - tally.lowestHz + 1,
    lengthSeconds: samples / BURST_RATE_HZ,
    spread: tally.sharedPoints / (names.length * tally.points),
    density: tally.points / (FREQUENCY_COUNT * samples),
    peakHz: tally.peakHz,
  } as BurstFeatures;
  POWER_BANDS.forEach(({ key, lowHz, highHz }, band) => {
    features[key] = Math.fround(tally.bandPowers[band] / ((highHz - lowHz + 1) * samples));
  });
  return {
    onset: tally.start / BURST_RATE_HZ,
    duration: features.lengthSeconds,
    label: LABELS.burst,
    score: tally.peakPower,
    channels: [names[tally.channel]],
    features,
    meanPower: Math.fround(tally.pointPower / tally.points),
  };
}
