/** How the window, the terminal and the report speak of a search for spikes. */
import {
  commonest,
  type Doubt,
  matchesAbove,
  PROPOSAL_PREFIXES,
  type Search,
  type SearchKind,
  type SpikeMethod,
  type SpikeResult,
} from '../../core/spikes/search.ts';
import type { DischargeTally } from '../../core/spikes/rates.ts';
import { totalSeconds } from '../../core/eeg/events.ts';
import { counted, formatDuration, formatNumber, listText } from '../format.ts';

const SCORE_UNITS: Record<SpikeMethod, string> = { whitened: 'SD', matched: '%', candidates: 'SD' };

/** Candidates were scored in SD until they had a kind of their own. */
export function scoreUnitOf({ method, searches }: SpikeResult): string {
  return searches[0].kind === 'candidates' ? 'points' : SCORE_UNITS[method];
}

const SEARCH_NAMES: Record<SearchKind, string> = {
  similar: 'Find similar',
  candidates: 'Find candidates',
  template: 'a saved template',
};

/** The search that a set of proposals came from, if it is one for spikes. */
export function searchNameOf(proposalSet: string | null): string | undefined {
  const kinds = Object.keys(SEARCH_NAMES) as SearchKind[];
  const kind = kinds.find((one) => proposalSet?.startsWith(PROPOSAL_PREFIXES[one]));
  return kind && SEARCH_NAMES[kind];
}

/** Each completes "it is". */
export const DOUBTS: Record<Doubt, string> = {
  muscle: 'in muscle',
  eye: 'in an eye movement',
  electrode: 'in an electrode artefact',
  movement: 'in movement',
  flat: 'at a flat stretch',
  marked: 'in marked artefact',
  rejected: 'like the waves you rejected',
  'background traits': 'too like its background',
  'shape traits': 'not shaped like a discharge',
  'muscle traits': 'like muscle',
  'field traits': 'without a discharge’s field',
  'normal traits': 'like a normal vertex or posterior wave',
  'eye traits': 'like an eye movement',
  'movement traits': 'among larger disturbances',
};

/** Sentences on how often events occur, and on those that seizures and runs keep out of that. */
export function rateText({ searched, counted: onsets, perMinute, within }: DischargeTally): string {
  const runs = commonest(within.filter((label) => label !== undefined));
  const inside = runs.map(
    ({ name, count }) => `${formatNumber(count)} within ${name === 'seizure' ? 'seizures' : name}`,
  );
  const seconds = totalSeconds(searched);
  const count = `${counted(onsets.length, 'event')} in the ${formatDuration(seconds)} searched`;
  const tooLittle =
    seconds < 1 ? 'No usable EEG is left for a rate.' : `${count}, which is too little for a rate.`;
  const rate = perMinute === null ? tooLittle : `${count}: ${rateParts(perMinute).join(' ')}.`;
  return inside.length > 0 ? `${inside.join(' and ')}, which the rate leaves out. ${rate}` : rate;
}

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
  rejected: 'raised above the rejected',
};

/** Under this, a rate a minute could print as 0. */
const LEAST_PER_MINUTE = 0.1;

/** `6.7`, `a minute`; or `1.6`, `an hour`. */
export function rateParts(perMinute: number): [value: string, unit: string] {
  return perMinute > 0 && perMinute < LEAST_PER_MINUTE
    ? [formatNumber(60 * perMinute, 60 * perMinute < 1 ? 2 : 1), 'an hour']
    : [formatNumber(perMinute), 'a minute'];
}

const MOST_PLACES = 3;

/** Where a search's events are largest: more than one place when they come from several foci. */
export function placesOf(search: Search): string | null {
  const electrodes = matchesAbove(search).map(({ electrode }) => electrode);
  if (search.template) return listText([...new Set([search.targetElectrode ?? [], electrodes].flat())]);
  const counts = commonest(electrodes).slice(0, MOST_PLACES);
  const common = counts.filter(({ count }) => count > counts[0].count / 2);
  return listText(common.map(({ name }) => name)) || null;
}
