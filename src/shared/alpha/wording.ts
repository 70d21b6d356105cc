/** A background result in words, the same in the window, the terminal and the report. */
import type { AlphaResult } from '../../core/alpha/alpha.analysis.ts';
import type { Background } from '../../core/alpha/background.ts';
import { departuresText } from '../../core/alpha/derivations.ts';
import { derivationsOf } from '../../core/alpha/features.ts';
import { type Measures, POWER_BANDS } from '../../core/alpha/measures.ts';
import { referenceLimits } from '../../core/alpha/reference.ts';
import { POSTERIOR_ELECTRODES } from '../../core/alpha/rhythm.ts';
import { WINDOW_SECONDS } from '../../core/alpha/windows.ts';
import { argMax, median } from '../../core/stats/descriptive.ts';
import { counted, type Fact, formatDuration, formatNumber } from '../format.ts';

const ALPHA_BAND = POWER_BANDS.findIndex(({ name }) => name === 'alpha');

/** A score is never quite zero, so it is not printed as one. */
export function probabilityText(probability: number): string {
  return probability < 0.005 ? '< 0.01' : probability.toFixed(2);
}

export const EYES_SOURCES: Record<Background['eyes']['source'], string> = {
  marked: 'marked as eyes closed',
  proposed: 'proposed as eyes closed',
  undivided: 'taken as eyes closed throughout',
  unseen: 'without plain signs of closed eyes',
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
function asymmetryText({ asymmetry, dominantHz }: Measures): string {
  if (asymmetry.length === 0) return 'no pair of electrodes to compare';
  const lower = (percent: number): string =>
    Math.abs(percent) < 0.5
      ? 'equal'
      : `${percent > 0 ? 'right' : 'left'} ${formatNumber(Math.abs(percent), 0)}% below ${percent > 0 ? 'left' : 'right'}`;
  const whole = POWER_BANDS.map((_, band) => median(asymmetry.map(({ percent }) => percent[band])));
  // Without a rhythm, what lies in the alpha band is the edge of other waves.
  const hasRhythm = dominantHz.left !== null || dominantHz.right !== null;
  const band = argMax(whole.map((percent, at) => (hasRhythm || at !== ALPHA_BAND ? Math.abs(percent) : 0)));
  const hemispheres = `whole hemispheres, most in ${POWER_BANDS[band].name}: ${lower(whole[band])}`;
  const alpha = hasRhythm ? posteriorAlphaPercent({ asymmetry }) : null;
  return alpha === null ? hemispheres : `posterior alpha: ${lower(alpha)}; ${hemispheres}`;
}

/** By how much the right is below the left; null without a pair of posterior electrodes. */
export function posteriorAlphaPercent({ asymmetry }: Pick<Measures, 'asymmetry'>): number | null {
  const posterior = asymmetry.filter(({ left }) => POSTERIOR_ELECTRODES.left.includes(left));
  return posterior.length > 0 ? median(posterior.map(({ percent }) => percent[ALPHA_BAND])) : null;
}

/** The loose count means something only with open eyes: without blinks, ordinary waves reach its threshold. */
function blinksText({ blinks: { eyesOpen, analysed } }: Background): string {
  const open =
    eyesOpen &&
    `${formatNumber(eyesOpen.strictPerMinute)} a minute in ${formatDuration(eyesOpen.seconds)} with eyes open (${formatNumber(eyesOpen.possiblePerMinute)} with the doubtful ones)`;
  const used = analysed && `${formatNumber(analysed.strictPerMinute)} a minute in the windows used`;
  return [open, used].filter(Boolean).join('; ');
}

function removedText({ components }: Background): string {
  if (components.length === 0) return 'ICA was not used';
  const kinds = Map.groupBy(
    components.filter(({ removed }) => removed),
    ({ kind }) => kind,
  );
  return Array.from(kinds, ([kind, { length }]) => `${length} ${kind}`).join(', ') || 'none';
}

export function backgroundFacts(background: Background): Fact[] {
  const { measures, windowOnsets, rejectedOnsets, eyes, badElectrodes } = background;
  const rejected =
    rejectedOnsets.length > 0 ? `; ${rejectedOnsets.length} more rejected for artefact or discharges` : '';
  const facts: Fact[] = [
    ['Posterior rhythm', eyes.source === 'unseen' ? 'not assessed' : dominantText(measures)],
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
  return facts.filter(([, value]) => value);
}

/** What must stand beside a score: its derivations where they are not the paper's, and its reference. */
export function scoreNotes({ normality, ageYears }: AlphaResult): string {
  if (!normality) return '';
  const { reference } = normality;
  const unchecked = ageYears === null ? "The patient's age is not known." : '';
  return [departuresText(derivationsOf(reference)), referenceLimits(reference), unchecked]
    .filter(Boolean)
    .join(' ');
}

function indexNumber(index: number): string {
  return Math.abs(index) < 0.005 ? '0.00' : `${index > 0 ? '+' : '−'}${Math.abs(index).toFixed(2)}`;
}

/** Null for a result that has none. */
export function indexText({ normality, handedness = 'unknown', measures }: AlphaResult): string | null {
  if (!normality?.index || !Object.values(measures.dominantHz).some(Boolean)) return null;
  const { value, subjects } = normality.index;
  const range =
    subjects.length > 0
      ? `; the reference's subjects run from ${indexNumber(subjects[0])} to ${indexNumber(subjects.at(-1)!)}, and ${subjects.filter((other) => other < value).length} of the ${subjects.length} are lower`
      : '';
  const hand =
    handedness === 'unknown' ? 'Handedness is not recorded.' : `The patient is ${handedness}-handed.`;
  return `The left-right alpha index is ${indexNumber(value)} (positive where alpha has the larger share on the left)${range}. ${hand} The index does not tell the side of a focus.`;
}
