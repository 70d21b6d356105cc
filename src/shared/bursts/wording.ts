/** The results of the GPFA, burst and spindle analyses in words, the same in window, terminal and report. */
import type { BurstsResult } from '../../core/bursts/bursts.analysis.ts';
import { type FeatureKey, FEATURES } from '../../core/bursts/features.ts';
import type { SpindlesResult } from '../../core/bursts/spindles.analysis.ts';
import { totalSeconds } from '../../core/eeg/events.ts';
import type { GpfaEvent } from '../../core/gpfa/detector.ts';
import type { Bands } from '../../core/gpfa/envelope-score.ts';
import type { GpfaResult } from '../../core/gpfa/gpfa.analysis.ts';
import { median } from '../../core/stats/descriptive.ts';
import { counted, formatDuration, formatNumber, formatPercent } from '../format.ts';

export type Fact = [label: string, value: string];

export const CATEGORY_KEY =
  'A category is the strongest band, then height, length, spread and density: a capital where the burst is above the median.';

export function bandsText(bands: Bands): string {
  return `${bands.map(({ lowHz, highHz }) => `${formatNumber(lowHz)}–${formatNumber(highHz)}`).join(' and ')} Hz`;
}

/** The medians of what was measured; the envelope detector measures only length. */
export function typicalGpfa(events: readonly GpfaEvent[]): Fact[] {
  const measures = [
    ['Median length', 'duration', 's', 1],
    ['Median frequency', 'frequencyHz', 'Hz', 1],
    ['Median amplitude', 'amplitudeUv', 'µV', 0],
  ] as const;
  return measures.flatMap(([label, key, unit, decimals]): Fact[] => {
    const values = events.flatMap((event) => event[key] ?? []);
    return values.length > 0 ? [[label, `${formatNumber(median(values), decimals)} ${unit}`]] : [];
  });
}

export function signatureFacts({ signature }: GpfaResult): Fact[] {
  if (!signature?.bands) return [];
  return [
    ["Patient's own bands", bandsText(signature.bands)],
    ['Most fast activity', signature.electrode],
  ];
}

export function marksText({ count, tolerance, chosen }: NonNullable<GpfaResult['againstMarks']>): string {
  const { truePositiveRate, falsePositives } = chosen[tolerance];
  return `${Math.round(truePositiveRate * count)} of ${counted(count, 'mark')} found (${formatPercent(truePositiveRate)}), with ${counted(falsePositives, 'other detection')}`;
}

export function burstFacts(result: BurstsResult): Fact[] {
  const { events, analysedSeconds } = result;
  return [
    [
      result.electrode === 'all' ? 'Bursts, all electrodes' : `Bursts at ${result.electrode}`,
      formatNumber(events.length),
    ],
    ['Per minute', formatNumber((60 * events.length) / analysedSeconds)],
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

export function spindleFacts({ measures, searched, byChannel }: SpindlesResult): Fact[] {
  const means: Fact[] = [
    ['Mean length', `${formatNumber(measures.lengthSeconds, 2)} s`],
    ['Mean frequency', `${formatNumber(measures.peakHz)} Hz`],
    ['Mean amplitude', `${formatNumber(measures.amplitudeUv, 0)} µV`],
  ];
  if (byChannel.length > 1) means.push(['Mean spread', formatPercent(measures.spread)]);
  return [
    ['Spindles', formatNumber(measures.count)],
    ['Per minute', formatNumber(measures.perMinute)],
    ...(measures.count > 0 ? means : []),
    ['Searched', formatDuration(totalSeconds(searched))],
  ];
}
