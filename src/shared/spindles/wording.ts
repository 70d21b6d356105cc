/** Spindles in words, the same in window, terminal and report. */
import { totalSeconds } from '../../core/eeg/events.ts';
import { minuteRate } from '../../core/eeg/score-terms.ts';
import type { SpindlesResult } from '../../core/spindles/spindles.analysis.ts';
import { type Fact, formatDuration, formatNumber, formatPercent } from '../format.ts';

export function spindleFacts({ measures, searched, byChannel }: SpindlesResult): Fact[] {
  const means: Fact[] = [
    ['Mean length', `${formatNumber(measures.lengthSeconds, 2)} s`],
    ['Mean frequency', `${formatNumber(measures.peakHz)} Hz`],
    ['Mean amplitude', `${formatNumber(measures.amplitudeUv, 0)} µV`],
  ];
  if (byChannel.length > 1) means.push(['Mean spread', formatPercent(measures.spread)]);
  return [
    ['Spindles', formatNumber(measures.count)],
    ['Per minute', formatNumber(minuteRate(measures.count, totalSeconds(searched)))],
    ...(measures.count > 0 ? means : []),
    ['Searched', formatDuration(totalSeconds(searched))],
  ];
}
