/** How the window, the terminal and the report speak of a search for spikes. */
import { commonest, matchesAbove, type Search, type SpikeMethod } from '../../core/spikes/search.ts';

export const SCORE_UNITS: Record<SpikeMethod, string> = { whitened: 'SD', matched: '%', candidates: 'SD' };

export const METHOD_TITLES: Record<SpikeMethod, string> = {
  whitened: 'Whitened multichannel filter',
  matched: 'Single-channel matched filter',
  candidates: 'Candidates without marks',
};

export const THRESHOLD_RULES: Record<Search['thresholdRule'], string> = {
  roc: 'largest ROC area',
  chance: 'set above chance matches',
  typical: 'too few marks for the ROC rule',
  best: 'few marks, so the best matches are listed',
  default: 'the default',
  given: 'as set',
};

const MOST_PLACES = 3;

/** Where a search's events are largest: more than one place when they come from several foci. */
export function placesOf(search: Search): string | null {
  const electrodes = matchesAbove(search).map(({ electrode }) => electrode);
  if (search.template) return [...new Set([search.targetElectrode, ...electrodes])].join(' and ');
  const counts = commonest(electrodes).slice(0, MOST_PLACES);
  const common = counts.filter(({ count }) => count > counts[0].count / 2);
  return common.map(({ name }) => name).join(' and ') || null;
}
