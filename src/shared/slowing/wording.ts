/** Slowing, voltage and continuity in words, the same in window, terminal and report. */
import { prevalenceTerm } from '../../core/eeg/score-terms.ts';
import type { FocalSlowing } from '../../core/slowing/slow-waves.ts';
import type { SlowingResult } from '../../core/slowing/slowing.analysis.ts';
import { type Fact, formatDuration, formatNumber, formatPercent } from '../format.ts';

export const SLOWING_MAPS_CAPTION =
  'Delta and theta (1 to 8 Hz) as a share of all activity up to 20 Hz, and their size (root mean square), in the bipolar derivations of each electrode.';

function focalSlowingText({ side, band, electrodes, share, timesOtherSide }: FocalSlowing): string {
  return `${side} ${band}, largest at ${electrodes.join(', ')}; ${prevalenceTerm(share)} (${formatPercent(share)} of the time), up to ${formatNumber(timesOtherSide)} times the other side`;
}

function generalisedText({ generalised }: SlowingResult): string {
  if (!generalised) return 'not judged';
  return generalised.isPresent
    ? `${generalised.band}, ${formatPercent(generalised.slowShare)} of the activity`
    : 'none found';
}

export function continuityText({
  continuity: { term, suppressedShare, attenuatedShare, longestSeconds },
}: SlowingResult): string {
  if (term === 'continuous' || term === 'suppression') return term;
  const shares = [
    suppressedShare >= 0.005 && `${formatPercent(suppressedShare)} suppressed`,
    attenuatedShare >= 0.005 && `${formatPercent(attenuatedShare)} attenuated`,
  ];
  return `${term}: ${shares.filter(Boolean).join(', ')}, for up to ${formatDuration(longestSeconds)}`;
}

export function slowingFacts(result: SlowingResult): Fact[] {
  const { focal, voltage, measuredSeconds } = result;
  return [
    ['Focal slowing', focal.map(focalSlowingText).join('. ') || 'none found'],
    ['Generalised slowing', generalisedText(result)],
    ['Voltage', `${voltage.term}, about ${formatNumber(voltage.usualUv, 0)} µV`],
    ['Continuity', continuityText(result)],
    ['Measured', formatDuration(measuredSeconds)],
  ];
}
