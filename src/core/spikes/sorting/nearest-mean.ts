/** The published way from clusters to classes, which keeps each event's size (Wave_clus's template matching). */
import { argMax, mean } from '../../stats/descriptive.ts';
import { alignedOnPeak, type RawEvent } from './epochs.ts';
import { centreOf } from './refine.ts';
import type { Clusters } from './superparamagnetic.ts';

/** A left-over event joins the nearest mean, if it lies within this many of that cluster's standard deviations. */
const REACH_SD = 3;

/** Gives any event its class. A cluster's own members stay in it; of two that overlap, the later has them. */
export function nearestMeanOf(
  events: readonly RawEvent[],
  rows: readonly number[],
  clusters: Clusters,
): (event: RawEvent) => { index?: number; size?: number } {
  const waveformOf = (event: RawEvent): number[] =>
    alignedOnPeak(event, rows).flatMap((row) => Array.from(row));
  const owners = new Map(
    clusters.flatMap((members, index) => members.map((at) => [events[at], index] as const)),
  );
  const means = clusters.map((members) => {
    const waveforms = members.map((member) => waveformOf(events[member]));
    const centre = centreOf(waveforms);
    return { centre, variance: mean(waveforms.map((waveform) => squaredDistance(waveform, centre))) };
  });
  return (event) => {
    if (owners.has(event) || means.length === 0) return { index: owners.get(event) };
    const waveform = waveformOf(event);
    const distances = means.map(({ centre }) => squaredDistance(waveform, centre));
    const index = argMax(distances.map((distance) => -distance));
    return distances[index] <= REACH_SD ** 2 * means[index].variance ? { index } : {};
  };
}

function squaredDistance(a: readonly number[], b: Float32Array): number {
  return a.reduce((total, value, at) => total + (value - b[at]) ** 2, 0);
}
