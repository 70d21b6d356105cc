import { byOnset, LABELS, type Span } from '../../core/eeg/events.ts';
import { splitLabel } from '../../core/gpfa/labels.ts';
import { matchesMarks } from '../../core/gpfa/profile.ts';
import { classNameOf, namesDischarge } from '../../core/spikes/labels.ts';
import { DUMMY_VOLUME, isScannerLabel } from '../../core/scanner/volumes/markers.ts';
import { isConfirmed, type StudyEvent } from '../study.ts';

type Holds = (event: StudyEvent) => boolean;

const isDetection: Holds = ({ origin }) => origin === 'analysis';
const isMark: Holds = (event) => isConfirmed(event) && !isDetection(event);

export const MARKED_ENDING = ', marked by eye';
export const ALL_ENDING = ', all detections';
export const TOGETHER_ENDING = ', marks and detections';
export const FALSE_ENDING = ', false positives (no mark near)';

/** `formerly` is the first release's name, which stored models and scripts still use. */
const SUBSETS: { ending: string; formerly?: string; holds: Holds }[] = [
  { ending: MARKED_ENDING, holds: isMark },
  {
    ending: ', accepted',
    formerly: ', true positives',
    holds: (event) => isDetection(event) && isConfirmed(event),
  },
  {
    ending: ', rejected',
    formerly: ', false positives',
    holds: (event) => isDetection(event) && event.status === 'rejected',
  },
  { ending: ', proposed', formerly: ', unreviewed', holds: ({ status }) => status === 'proposed' },
  { ending: ALL_ENDING, holds: isDetection },
];
const ENDINGS = [...SUBSETS.map(({ ending }) => ending), TOGETHER_ENDING, FALSE_ENDING];

const NOT_CONDITIONS: string[] = [LABELS.heartbeat, DUMMY_VOLUME];
const OTHER_FINDINGS = /gpfa|paroxysm|seizure|\b[lg](pd|rda)\b/i;
/** A hand-placed mark is this near the peak of its spike. */
const SAME_SPIKE_SECONDS = 0.15;

/** A finding stays one though its label speaks of the scanner, as “spike during fMRI” does. */
function isCondition(label: string): boolean {
  return !NOT_CONDITIONS.includes(label) && (isFinding(label) || !isScannerLabel(label));
}

function isFinding(label: string): boolean {
  return namesDischarge(label) || OTHER_FINDINGS.test(label);
}

export function currentSetName(name: string): string {
  const renamed = SUBSETS.find(({ formerly }) => formerly && name.endsWith(formerly));
  return renamed ? name.slice(0, -renamed.formerly!.length) + renamed.ending : name;
}

/** A set's name is stored with its model and given to scripts. This is how the reader is shown it. */
export function setTitle(name: string): string {
  return classNameOf(name)
    .replace(ALL_ENDING, ', all that the search found')
    .replace(TOGETHER_ENDING, ', marked or found');
}

/** The kind of discharge that a set holds, whoever found its events: “spike” for “spike, accepted”. */
export function kindOfSet(setName: string): string {
  const name = currentSetName(setName);
  const label = name.slice(0, name.length - (ENDINGS.find((ending) => name.endsWith(ending))?.length ?? 0));
  return label === splitLabel(true) || label === splitLabel(false) ? LABELS.gpfa : label;
}

export interface NamedEvents {
  name: string;
  isSubset: boolean;
  isUsual: boolean;
  /** Answers to its name, but is not offered. */
  isRetired?: boolean;
  holds: Holds;
}

function nearSpikes(detections: readonly Span[], marks: readonly Span[]): boolean[] {
  let next = 0;
  return detections.map(({ onset, duration }) => {
    while (next < marks.length && marks[next].onset + marks[next].duration < onset - SAME_SPIKE_SECONDS)
      next++;
    return next < marks.length && marks[next].onset <= onset + duration + SAME_SPIKE_SECONDS;
  });
}

/** The detections of a kind that no mark of it lies near, which is what the papers call false positives. */
function unmarkedDetections(
  timelines: readonly (readonly StudyEvent[])[],
  kind: string,
  isOfKind: Holds,
): Set<StudyEvent> {
  return new Set(
    timelines.flatMap((events) => {
      const same = events.filter(isOfKind).sort(byOnset);
      const [detections, marks] = [isDetection, isMark].map((holds) => same.filter(holds));
      const isNear =
        kind === LABELS.gpfa ? matchesMarks(detections, marks, 'lenient') : nearSpikes(detections, marks);
      return detections.filter(
        (event, index) => event.label === splitLabel(false) || (event.label === kind && !isNear[index]),
      );
    }),
  );
}

function setsOfLabel(label: string, same: readonly StudyEvent[]): NamedEvents[] {
  const set = (ending: string, holds: Holds): NamedEvents => ({
    name: label + ending,
    isSubset: ending !== '',
    isUsual: ending === '' && isFinding(label),
    holds: (event) => event.label === label && holds(event),
  });
  const subsets = (same.some(isDetection) ? SUBSETS : []).flatMap(({ ending, formerly, holds }) => [
    set(ending, holds),
    ...(formerly ? [{ ...set(formerly, holds), isRetired: true }] : []),
  ]);
  return [set('', isConfirmed), ...subsets];
}

/** An event that was both marked and detected counts once, and one that the reader rejected does not join the marks. */
function setsAcrossFinders(
  kind: string,
  labels: string[],
  timelines: readonly (readonly StudyEvent[])[],
): NamedEvents[] {
  const isOfKind: Holds = ({ label }) => labels.includes(label);
  const unmarked = unmarkedDetections(timelines, kind, isOfKind);
  const together: Holds = (event) =>
    (isOfKind(event) && isMark(event)) || (unmarked.has(event) && event.status !== 'rejected');
  return [
    { name: kind + TOGETHER_ENDING, isSubset: true, isUsual: false, holds: together },
    { name: kind + FALSE_ENDING, isSubset: true, isUsual: false, holds: (event) => unmarked.has(event) },
  ];
}

/**
 * Each label's confirmed events and, where a detector has worked, the ways to split and join them. Only sets that
 * hold one of `events` are given; `timelines` has all events of each recording that those come from.
 */
export function eventSetsOf(
  events: readonly StudyEvent[],
  timelines: readonly (readonly StudyEvent[])[] = [events],
): NamedEvents[] {
  const labels = [...Map.groupBy(events, ({ label }) => label)]
    .filter(([label]) => isCondition(label))
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  return [...Map.groupBy(labels, ([label]) => kindOfSet(label))].flatMap(([kind, groups]) => {
    const same = groups.flatMap(([, some]) => some);
    const hasBoth = same.some(isMark) && same.some(isDetection);
    return [
      ...groups.flatMap(([label, some]) => setsOfLabel(label, some)),
      ...(hasBoth
        ? setsAcrossFinders(
            kind,
            groups.map(([label]) => label),
            timelines,
          )
        : []),
    ].filter(({ holds }) => same.some(holds));
  });
}
