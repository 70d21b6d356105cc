/** GPFA in words, the same in window, terminal and report. */
import { SHORTEST_FOR_RATE_SECONDS } from '../../core/eeg/score-terms.ts';
import type { Burden } from '../../core/gpfa/burden.ts';
import type { GpfaEvent } from '../../core/gpfa/detector.ts';
import type { Bands } from '../../core/gpfa/envelope-score.ts';
import type { GpfaResult } from '../../core/gpfa/gpfa.analysis.ts';
import { median } from '../../core/stats/descriptive.ts';
import { counted, type Fact, formatNumber, formatPercent } from '../format.ts';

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
  return `${Math.round(truePositiveRate * count)} of ${counted(count, 'mark')} found (${formatPercent(truePositiveRate)}), with ${counted(falsePositives, 'other event')}`;
}

/** By the hour only where enough was searched; otherwise the count and the time say it all. */
export function burdenFacts({ perHour, secondsPerHour }: Burden, searchedSeconds: number): Fact[] {
  if (searchedSeconds < SHORTEST_FOR_RATE_SECONDS) return [];
  return [
    ['Events an hour', formatNumber(perHour)],
    ['Seconds an hour', formatNumber(secondsPerHour)],
  ];
}
