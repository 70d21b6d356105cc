/** One reading of a recording, which every analysis shares: what can be used, and what is going on. */
import {
  type ArtefactKind,
  type ArtefactMap,
  artefactMapOf,
  artefactSpans,
  usableSpans,
} from './artefact-map.ts';
import { canonicalElectrode } from './electrodes.ts';
import {
  byOnset,
  type EegEvent,
  intersectSpans,
  LABELS,
  type Span,
  subtractSpans,
  totalSeconds,
  touches,
} from './events.ts';
import { namesSeizure } from './finding-labels.ts';
import { stateOf, stateSpans } from './states.ts';

export interface Reading {
  /** With the reader's marks applied. */
  artefacts: ArtefactMap;
  /** Seizures and rhythmic or periodic runs, in order: those found and not rejected, and the reader's own. */
  patterns: EegEvent[];
}

/** What a reader, or the file, has to say. */
export interface Verdicts {
  confirmed: readonly EegEvent[];
  rejected?: readonly EegEvent[];
}

/** With what the search for patterns measured, where it comes from there. */
export type MeasuredEvent = EegEvent & {
  side?: string;
  frequencyHz?: number;
  criterion?: string;
  morphology?: string;
};

/** Sleep is scored in pages of this length, so its mark may be so far from its first slow waves. */
const FALLING_ASLEEP_SECONDS = 30;

const RUN_LABELS = new Set(['spike-and-wave', 'lpd', 'gpd', 'lrda', 'grda']);
/** A shorter mark is one discharge, or a note of an onset. */
const SHORTEST_PATTERN_SECONDS = 1.5;

/** Past the end of any recording. */
const LONGEST_SECONDS = 1e7;

const KIND_SPELLINGS: readonly (readonly [ArtefactKind, RegExp])[] = [
  ['muscle', /muscle|chew|emg/i],
  ['movement', /movement/i],
  ['electrode', /electrode/i],
  ['eye', /eye|blink/i],
  ['flat', /flat/i],
];

export function isPattern({ label, duration }: EegEvent): boolean {
  return duration >= SHORTEST_PATTERN_SECONDS && (RUN_LABELS.has(label.toLowerCase()) || namesSeizure(label));
}

/** The kind of artefact that a label names, or null when it names none. */
function markedKind(label: string): ArtefactKind | null {
  const own = KIND_SPELLINGS.find(([kind]) => kind === label);
  if (!own && stateOf(label) !== 'artefact') return null;
  return KIND_SPELLINGS.find(([, spelling]) => spelling.test(label))?.[0] ?? 'marked';
}

function electrodesIn(name: string): string[] {
  return name.split('-').flatMap((part) => canonicalElectrode(part.trim()) ?? []);
}

/** Whether two channels or traces are the same, or one is an electrode of the other. */
function sharesElectrode(a: string, b: string): boolean {
  if (a === b) return true;
  const [fewer, more] = [electrodesIn(a), electrodesIn(b)].sort((x, y) => x.length - y.length);
  return fewer.length > 0 && fewer.every((electrode) => more.includes(electrode));
}

/** Whether a label says that EEG is artefact, or that it is clean. */
export function isArtefactVerdict(label: string): boolean {
  return label.toLowerCase() === LABELS.clean || markedKind(label) !== null;
}

export function artefactMarks(events: readonly EegEvent[]): EegEvent[] {
  return [...Map.groupBy(events, ({ label }) => label)].flatMap(([label, same]) =>
    isArtefactVerdict(label) ? same : [],
  );
}

/** A mark of artefact adds to the map, on its channels or on all; a mark of `clean` clears what was found. */
export function overruledArtefacts(found: ArtefactMap, confirmed: readonly EegEvent[]): ArtefactMap {
  const byKind = Map.groupBy(artefactMarks(confirmed), ({ label }) => markedKind(label) ?? LABELS.clean);
  if (byKind.size === 0) return found;
  const marked = (kind: ArtefactKind | typeof LABELS.clean, channel: number): Span[] => {
    const marks = (byKind.get(kind) ?? [])
      .filter(
        ({ channels }) =>
          !channels?.length || channels.some((name) => sharesElectrode(name, found.channels[channel])),
      )
      .map((mark) => ({ ...mark, label: LABELS.artefact }));
    return stateSpans(marks, 'artefact', LONGEST_SECONDS);
  };
  return artefactMapOf(found.channels, (kind, channel) => [
    ...subtractSpans(artefactSpans(found, kind, channel), marked(LABELS.clean, channel)),
    ...marked(kind, channel),
  ]);
}

function isMostlyIn(span: Span, spans: readonly Span[]): boolean {
  const near = spans.filter((other) => touches(other, span));
  return totalSeconds(intersectSpans([span], near)) > span.duration / 2;
}

/** A build-up of smooth waves over both sides: what falling asleep and hyperventilation also bring. */
function isDiffuseBuildUp({ side, criterion, morphology = '' }: MeasuredEvent): boolean {
  return side === 'generalised' && criterion === 'evolution' && morphology.startsWith('rhythmic');
}

/**
 * No pattern stands in what a reader has marked as artefact on all channels. Nor do the slow waves that come with
 * marked sleep or hyperventilation.
 */
export function outsideMarks<Found extends MeasuredEvent>(
  found: readonly Found[],
  marks: readonly EegEvent[],
): Found[] {
  const onAll = marks.filter(({ channels }) => !channels?.length);
  const artefact = stateSpans(onAll, 'artefact', LONGEST_SECONDS);
  const sleep = stateSpans(marks, 'sleep', LONGEST_SECONDS);
  const breathing = stateSpans(
    marks.filter(({ label }) => /hyperventil|\bhvt?\b/i.test(label)),
    'activation',
    LONGEST_SECONDS,
  );
  const isExplained = (one: Found): boolean =>
    one.label === LABELS.grda
      ? isMostlyIn(one, sleep) || isMostlyIn(one, breathing)
      : isDiffuseBuildUp(one) &&
        (isMostlyIn(one, breathing) ||
          sleep.some(({ onset }) => Math.abs(one.onset - onset) <= FALLING_ASLEEP_SECONDS));
  return found.filter((one) => !isMostlyIn(one, artefact) && !isExplained(one));
}

/** Analyses know a seizure by one label, however it was marked. */
function withPlainLabel(mark: EegEvent): EegEvent {
  return namesSeizure(mark.label) ? { ...mark, label: LABELS.seizure } : mark;
}

/** A reader's seizure or run, confirmed or rejected, takes the place of those found at that time. */
export function overruledPatterns(
  found: readonly MeasuredEvent[],
  { confirmed, rejected = [] }: Verdicts,
): EegEvent[] {
  // One that was accepted as it was found keeps its rate and side, which a study's events do not hold.
  const own = confirmed.filter(isPattern).map((one): MeasuredEvent => {
    const same = found.find(({ onset, label }) => onset === one.onset && label === one.label);
    return same ? { frequencyHz: same.frequencyHz, side: same.side, ...one } : withPlainLabel(one);
  });
  const decided = [...own, ...rejected.filter(isPattern)];
  return [...own, ...outsideMarks(found, confirmed).filter((one) => !isMostlyIn(one, decided))].sort(byOnset);
}

/** What an interictal search of `spans` covers, and so what its rate is counted over: usable time outside patterns. */
export function searchedSpans(
  { artefacts, patterns }: Reading,
  spans: readonly Span[],
  kinds?: readonly ArtefactKind[],
): Span[] {
  return subtractSpans(usableSpans(artefacts, spans, kinds), patterns);
}
