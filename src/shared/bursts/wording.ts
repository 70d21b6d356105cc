/** Time-frequency bursts in words, the same in window, terminal and report. */
import type { BurstsResult } from '../../core/bursts/bursts.analysis.ts';
import { type FeatureKey, FEATURES } from '../../core/bursts/features.ts';
import { minuteRate } from '../../core/eeg/score-terms.ts';
import { type Fact, formatDuration, formatNumber, formatPercent } from '../format.ts';

export const CATEGORY_KEY =
  'A category is the strongest band, then height, length, spread and density: a capital where the burst is above the median.';

export function burstFacts(result: BurstsResult): Fact[] {
  const { events, analysedSeconds } = result;
  return [
    [
      result.electrode === 'all' ? 'Bursts, all electrodes' : `Bursts at ${result.electrode}`,
      formatNumber(events.length),
    ],
    ['Per minute', formatNumber(minuteRate(events.length, analysedSeconds))],
    ['Threshold', formatNumber(result.threshold, result.threshold < 10 ? 3 : 0)],
    ['Values above it', formatPercent(result.shareAbove, 1)],
    ['Analysed', formatDuration(analysedSeconds)],
    ['Left out as artefact', formatDuration(result.artefactSeconds)],
  ];
}

export function featureText(key: FeatureKey, value: number): string {
  if (key === 'spread' || key === 'density') return formatPercent(value);
  return `${formatNumber(value, key === 'lengthSeconds' ? 2 : 0)} ${FEATURES[key].unit}`.trim();
}

/** The features that both feature sets start with. */
const SHAPE_FEATURES = 5;

/** A head row, then a row for each cluster. */
export function clusterTable({ clusters, featureKeys, events }: BurstsResult): string[][] {
  const keys = featureKeys.slice(0, SHAPE_FEATURES);
  return [
    ['Cluster', 'Bursts', ...keys.map((key) => FEATURES[key].title), 'Typical category'],
    ...clusters.map(({ count, means, typical }, index) => [
      String(index + 1),
      formatNumber(count),
      ...keys.map((key, column) => featureText(key, means[column])),
      events[typical].category,
    ]),
  ];
}

export function commonestCategories({ events }: BurstsResult, most = 4): string {
  return [...Map.groupBy(events, ({ category }) => category)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, most)
    .map(([category, members]) => `${category} ${formatPercent(members.length / events.length)}`)
    .join(', ');
}
