/** How well two raters agree (Hu 2023, section 4.2.7). */
import type { EegEvent } from '../eeg/events.ts';
import { matchOnsets, matchSpans } from '../eeg/matching.ts';
import { InputError } from '../errors.ts';
import { sum } from '../stats/descriptive.ts';
import { cohensKappa, type Icc, intraclassCorrelation } from '../stats/reliability.ts';

const NOTHING = 'nothing';

const CLASSES = {
  pathological: ['discharge', 'discharge train', 'spike and slow wave', 'GPFA', 'seizure'],
  physiological: ['spindle', 'vertex wave'],
  other: ['muscle', 'artefact', 'other', NOTHING],
};

export const EVENT_TYPES = Object.values(CLASSES).flat();
export const DEFAULT_TOLERANCE_SECONDS = 0.2;

/** What readers also call the event types, in free markups. */
const OTHER_NAMES = {
  pathological: /spike|sharp wave|discharge|paroxysm|seizure|\b(ied|ssw|gpfa|[gl]pds?)\b/i,
  physiological: /spindle|vertex|k.?complex/i,
};
/** A table of this many squared is no longer a comparison of labels. */
const MOST_LABELS = 200;

export type LabelPair = readonly [first: string, second: string];

export interface RaterAgreement {
  items: number;
  /** The share of items with one label from both. */
  observed: number;
  kappa: number;
  /** Of the labels' places in `confusion.labels`, or of their values where all are numbers. */
  icc: Icc;
  /** For each label, the items that both gave it over those that either did. */
  agreementRate: Record<string, number>;
  /** Rows are the first rater's labels, columns the second's. */
  confusion: { labels: string[]; matrix: number[][] };
}

export interface EventAgreement extends RaterAgreement {
  /** The same with labels reduced to pathological, physiological and other. */
  byClass: RaterAgreement;
}

/** Labels that differ only in letter case are one. Those in `order` come first, and the rest by name. */
export function agreementOf(pairs: readonly LabelPair[], order: readonly string[]): RaterAgreement {
  const spellings = Map.groupBy(pairs.flat(), (label) => label.toLowerCase());
  if (spellings.size > MOST_LABELS)
    throw new InputError(
      `The raters use ${spellings.size} labels, and at most ${MOST_LABELS} can be compared.`,
    );
  const known = order.map((label) => label.toLowerCase()).filter((key) => spellings.has(key));
  const keys = [
    ...new Set([...known, ...[...spellings.keys()].sort(new Intl.Collator('en', { numeric: true }).compare)]),
  ];
  const labels = keys.map((key) => spellings.get(key)![0]);
  const codes = pairs.map((pair) => pair.map((label) => keys.indexOf(label.toLowerCase())));
  const matrix = labels.map(() => labels.map(() => 0));
  for (const [first, second] of codes) matrix[first][second]++;
  const values = keys.every((key) => Number.isFinite(Number(key))) ? keys.map(Number) : [...keys.keys()];
  const rateOf = (code: number): number =>
    matrix[code][code] / (sum(matrix[code]) + sum(matrix.map((row) => row[code])) - matrix[code][code]);
  return {
    items: pairs.length,
    observed: sum(matrix.map((row, code) => row[code])) / pairs.length,
    kappa: cohensKappa(matrix),
    icc: intraclassCorrelation(codes.map((pair) => pair.map((code) => values[code]))),
    agreementRate: Object.fromEntries(labels.map((label, code) => [label, rateOf(code)])),
    confusion: { labels, matrix },
  };
}

export function eventAgreementOf(pairs: readonly LabelPair[]): EventAgreement {
  const classes = pairs.map(([first, second]): LabelPair => [classOf(first), classOf(second)]);
  return { ...agreementOf(pairs, EVENT_TYPES), byClass: agreementOf(classes, Object.keys(CLASSES)) };
}

function classOf(label: string): keyof typeof CLASSES {
  if (OTHER_NAMES.physiological.test(label)) return 'physiological';
  return OTHER_NAMES.pathological.test(label) ? 'pathological' : 'other';
}

/**
 * Two free markups as pairs of labels. Marks pair up by onset within the tolerance, then by overlap; a mark that
 * the other reader did not make pairs with `nothing`.
 */
export function pairMarkups(
  first: readonly EegEvent[],
  second: readonly EegEvent[],
  toleranceSeconds: number,
): LabelPair[] {
  if (first.length + second.length === 0) throw new InputError('Neither reader has marked anything.');
  const byOnset = matchOnsets(first, second, toleranceSeconds);
  const [restFirst, restSecond] = [
    byOnset.onlyFirst.map((index) => first[index]),
    byOnset.onlySecond.map((index) => second[index]),
  ];
  const byOverlap = matchSpans(restFirst, restSecond);
  return [
    ...byOnset.pairs.map(([a, b]): LabelPair => [first[a].label, second[b].label]),
    ...byOverlap.pairs.map(([a, b]): LabelPair => [restFirst[a].label, restSecond[b].label]),
    ...byOverlap.onlyFirst.map((index): LabelPair => [restFirst[index].label, NOTHING]),
    ...byOverlap.onlySecond.map((index): LabelPair => [NOTHING, restSecond[index].label]),
  ];
}
