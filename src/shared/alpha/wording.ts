/** A background result in words, the same in the window, the terminal and the report. */
import type { Background } from '../../core/alpha/background.ts';
import { type Measures, POWER_BANDS } from '../../core/alpha/measures.ts';
import { POSTERIOR_ELECTRODES } from '../../core/alpha/rhythm.ts';
import { WINDOW_SECONDS } from '../../core/alpha/windows.ts';
import { argMax, median } from '../../core/stats/descriptive.ts';
import { counted, formatDuration, formatNumber } from '../format.ts';

/** A score is never quite zero, so it is not printed as one. */
export function probabilityText(probability: number): string {
  return probability < 0.005 ? '< 0.01' : probability.toFixed(2);
}

export const EYES_SOURCES: Record<Background['eyes']['source'], string> = {
  marked: 'marked as eyes closed',
  proposed: 'proposed as eyes closed',
  undivided: 'assumed to be eyes closed',
  whole: 'from the whole recording',
};

export function dominantText({ dominantHz: { left, right } }: Measures): string {
  const side = (hz: number | null): string => (hz === null ? 'none' : `${hz.toFixed(1)} Hz`);
  return left === null && right === null ? 'none stands out' : `${side(left)} left, ${side(right)} right`;
}

/**
 * Medians over pairs of electrodes. The largest difference of any one pair would mislead: it is 30% or more in
 * every one of the starter's healthy people.
 */
function asymmetryText({ asymmetry }: Measures): string {
  if (asymmetry.length === 0) return 'no pair of electrodes to compare';
  const over = (pairs: Measures['asymmetry']): number[] =>
    POWER_BANDS.map((_, band) => median(pairs.map(({ percent }) => percent[band])));
  const lower = (percent: number): string =>
    Math.abs(percent) < 0.5
      ? 'equal'
      : `${percent > 0 ? 'right' : 'left'} ${formatNumber(Math.abs(percent), 0)}% below ${percent > 0 ? 'left' : 'right'}`;
  const whole = over(asymmetry);
  const band = argMax(whole.map(Math.abs));
  const hemispheres = `whole hemispheres, most in ${POWER_BANDS[band].name}: ${lower(whole[band])}`;
  const posterior = asymmetry.filter(({ left }) => POSTERIOR_ELECTRODES.left.includes(left));
  if (posterior.length === 0) return hemispheres;
  const alpha = over(posterior)[POWER_BANDS.findIndex(({ name }) => name === 'alpha')];
  return `posterior alpha: ${lower(alpha)}; ${hemispheres}`;
}

/** The loose count means something only with open eyes: without blinks, ordinary waves reach its threshold. */
function blinksText({ blinks: { eyesOpen, analysed } }: Background): string {
  const used = `${formatNumber(analysed?.strictPerMinute)} a minute in the windows used`;
  if (!eyesOpen) return used;
  const detail = `${formatNumber(eyesOpen.possiblePerMinute)} possible, over ${formatDuration(eyesOpen.seconds)}`;
  return `${formatNumber(eyesOpen.strictPerMinute)} a minute with eyes open (${detail}); ${used}`;
}

function removedText({ components }: Background): string {
  if (components.length === 0) return 'ICA was not used';
  const kinds = Map.groupBy(
    components.filter(({ removed }) => removed),
    ({ kind }) => kind,
  );
  return Array.from(kinds, ([kind, { length }]) => `${length} ${kind}`).join(', ') || 'none';
}

export function backgroundFacts(background: Background): [label: string, value: string][] {
  const { measures, windowOnsets, rejectedOnsets, eyes, badElectrodes } = background;
  const rejected =
    rejectedOnsets.length > 0 ? `; ${rejectedOnsets.length} more rejected for artefact or discharges` : '';
  return [
    ['Posterior rhythm', dominantText(measures)],
    ['Amplitude asymmetry', asymmetryText(measures)],
    [
      'EEG used',
      `${counted(windowOnsets.length, 'window')} of ${WINDOW_SECONDS} s, ${EYES_SOURCES[eyes.source]}${rejected}`,
    ],
    ['Blinks', blinksText(background)],
    ['Components removed', removedText(background)],
    [
      'Electrodes left out',
      badElectrodes.map(({ electrode, reason }) => `${electrode} (${reason})`).join(', ') || 'none',
    ],
  ];
}
