/** A background result in words, the same in the window, the terminal and the report. */
import type { Background } from '../../core/alpha/background.ts';
import { type Measures, POWER_BANDS } from '../../core/alpha/measures.ts';
import { WINDOW_SECONDS } from '../../core/alpha/windows.ts';
import { argMax } from '../../core/stats/descriptive.ts';
import { counted, formatDuration, formatNumber } from '../format.ts';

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

/** The largest difference in any band and pair. */
function asymmetryText({ asymmetry }: Measures): string {
  const all = asymmetry.flatMap(({ left, right, percent }) =>
    percent.map((size, band) => ({ left, right, size, band })),
  );
  if (all.length === 0) return 'no pair of electrodes to compare';
  const { left, right, size, band } = all[argMax(all.map((one) => Math.abs(one.size)))];
  const [larger, smaller] = size > 0 ? [left, right] : [right, left];
  return `${POWER_BANDS[band].name} amplitude ${formatNumber(Math.abs(size), 0)}% lower at ${smaller} than at ${larger}`;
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
  const rejected = rejectedOnsets.length > 0 ? `; ${rejectedOnsets.length} more rejected for artefact` : '';
  return [
    ['Posterior rhythm', dominantText(measures)],
    ['Largest asymmetry', asymmetryText(measures)],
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
