/** How the window, the terminal and the report speak of a search for spikes. */
import { matchesAbove, type Search, type SpikeMethod } from '../../core/spikes/search.ts';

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

/** Where a search's events are largest: more than one place when its marks came from several foci. */
export function placesOf(search: Search): string | null {
  if (!search.template) return search.targetElectrode;
  const others = matchesAbove(search).map(({ electrode }) => electrode);
  return [...new Set([search.targetElectrode, ...others])].join(' and ');
}
