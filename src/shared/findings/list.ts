/** The one list of a study's findings, from its stored runs and events. */
import { ageAt } from '../../core/eeg/age.ts';
import { type ArtefactMap, artefactOn, usableSpans } from '../../core/eeg/artefact-map.ts';
import { LABELS, subtractSpans } from '../../core/eeg/events.ts';
import { overruledArtefacts } from '../../core/eeg/reading.ts';
import { stateOf } from '../../core/eeg/states.ts';
import { withoutSplitCopies } from '../gpfa/verdicts.ts';
import type { ListedPattern } from '../patterns/listing.ts';
import {
  inputFingerprint,
  isConfirmed,
  type Run,
  type Study,
  type StudyEvent,
  type StudyRecording,
  timelineOf,
  UPKEEP_KEY,
} from '../study.ts';
import { rhythmFindings, slowingFindings } from './background.ts';
import {
  activationFindings,
  artefactFindings,
  heartFindings,
  sleepFindings,
  spindleFindings,
} from './circumstances.ts';
import {
  confirmedCount,
  type Finding,
  FINDING_GROUPS,
  FINDING_KINDS,
  type FindingKind,
  findingFrom,
  type FindingOutline,
} from './finding.ts';
import { dischargeFinding, gpfaFinding, type InterictalTime, markedFinding } from './interictal.ts';
import { isWorthQuoting, kindOfLabel } from './labels.ts';
import { runFindings, seizureFindings, seizuresAndRuns } from './patterns.ts';
import type { SignalMeasures, TimelineSource } from './source.ts';
import { withinTest } from './tally.ts';

export interface StudySource {
  study: Study;
  /** By time line. */
  events: Record<string, readonly StudyEvent[]>;
  /** At least those of `FINDING_RUNS`, upkeep included. Any that are out of date are passed over. */
  runs: readonly Run[];
  /** Set to have moments given as elapsed time. */
  isElapsed?: boolean;
}

/** Time line by time line, in SCORE's order, and within a group the confirmed and the commonest first. */
export function studyFindings(
  source: StudySource,
  signalOf?: (recording: StudyRecording) => SignalMeasures,
): Finding[] {
  const groups = Object.keys(FINDING_GROUPS);
  const place = ({ kind }: Finding): number => groups.indexOf(FINDING_KINDS[kind].group);
  const isProposed = ({ state }: Finding): number => Number(state === 'proposed');
  return [...Map.groupBy(source.study.recordings, timelineOf)].flatMap(([timeline, versions]) =>
    outlinesOf({ ...timelineSource(source, versions), signal: signalOf?.(versions.at(-1)!) })
      .map((outline) => findingFrom(outline, timeline))
      .sort(
        (a, b) =>
          place(a) - place(b) ||
          isProposed(a) - isProposed(b) ||
          confirmedCount(b) - confirmedCount(a) ||
          (b.counts?.proposed ?? 0) - (a.counts?.proposed ?? 0),
      ),
  );
}

/** Of each analysis, the result on the newest version that has one. */
export function timelineSource(
  { study, events, runs, isElapsed }: StudySource,
  versions: readonly StudyRecording[],
): TimelineSource {
  const newest = versions.at(-1)!;
  const runsOn = (recording: StudyRecording, name: string): Run[] =>
    runs.filter(
      (run) =>
        run.name === name &&
        run.recordingId === recording.id &&
        run.fingerprint === inputFingerprint(recording),
    );
  const own = events[timelineOf(newest)];
  const found = runsOn(newest, 'artefacts').at(-1)?.result as ArtefactMap | undefined;
  return {
    header: isElapsed ? { ...newest.header, startTime: null } : newest.header,
    ageYears: ageAt(study.patient.birthDate, versions[0].header.startTime),
    events: own,
    artefacts: found ? overruledArtefacts(found, own.filter(isConfirmed)) : null,
    // What only the upkeep has found was never put before the reader.
    runOf: (name) =>
      versions.flatMap((version) => runsOn(version, name)).findLast(({ key }) => key !== UPKEEP_KEY) as never,
  };
}

function byLabel(
  events: readonly StudyEvent[],
): { label: string; kind: FindingKind | null; same: StudyEvent[] }[] {
  return [...Map.groupBy(events, ({ label }) => label)].map(([label, same]) => ({
    label,
    kind: kindOfLabel(label),
    same,
  }));
}

/** The seizures and runs of a time line, with what was measured of each. */
export function patternsOf(
  source: TimelineSource,
  labels = byLabel(source.events),
): ReturnType<typeof seizuresAndRuns> {
  return seizuresAndRuns(
    source,
    labels.flatMap(({ kind, same }) => (kind === 'seizure' || kind === 'run' ? same : [])),
  );
}

export function interictalTime(
  { header, artefacts }: TimelineSource,
  patterns: readonly ListedPattern[],
): InterictalTime {
  const standing = patterns.filter(({ status, duration }) => status !== 'rejected' && duration > 0);
  const usable = artefacts ? usableSpans(artefacts, header.segments) : header.segments;
  return { searched: subtractSpans(usable, standing), isInRun: withinTest(standing) };
}

/** A proposal that is largest at a faulty electrode, or lies at one electrode alone while that has artefact. */
function withElectrodeDoubt(
  outline: FindingOutline,
  faulty: readonly string[],
  map: ArtefactMap | null,
): FindingOutline {
  const { state, example, electrodes: [largest, ...others] = [], remarks = [] } = outline;
  if (state !== 'proposed' || !largest) return outline;
  const isSpoilt = map && example && others.length === 0 && artefactOn(map, largest, example, ['electrode']);
  if (!isSpoilt && !faulty.includes(largest)) return outline;
  return {
    ...outline,
    remarks: [
      ...remarks,
      `The program also finds electrode artefact at ${largest}, so this may be no more than that.`,
    ],
  };
}

function outlinesOf(source: TimelineSource): FindingOutline[] {
  const labels = byLabel(source.events);
  const { seizures, runs } = patternsOf(source, labels);
  const time = interictalTime(source, [...seizures, ...runs]);
  const taken = new Set([...seizures, ...runs].map(({ event }) => event));
  const gpfa = withoutSplitCopies(labels.flatMap(({ kind, same }) => (kind === 'gpfa' ? same : [])));
  const marks = labels
    .flatMap(({ label, same }) => (stateOf(label) ? same.filter(isConfirmed) : []))
    .sort((a, b) => a.onset - b.onset);

  const labelled = labels.flatMap(({ label, kind, same }): FindingOutline[] => {
    const events = same.filter((event) => !taken.has(event));
    if (!kind || kind === 'gpfa' || events.length === 0) return [];
    if (kind === 'discharges') return [dischargeFinding(source, label, events, time)];
    const isNote =
      kind === 'mark' && events.every(({ origin }) => origin === 'file') && !isWorthQuoting(label);
    return isNote ? [] : [markedFinding(source, kind, label, events)];
  });
  const rhythm = rhythmFindings(source);
  const artefacts = artefactFindings(source);
  const outlines = [
    ...rhythm,
    ...sleepFindings(source, marks),
    ...(labelled.some(({ kind }) => kind === 'spindles') ? [] : spindleFindings(source, marks)),
    ...activationFindings(source, marks),
    ...runFindings(source, runs),
    ...labelled,
    ...(gpfa.length > 0 ? [gpfaFinding(source, LABELS.gpfa, gpfa, time)] : []),
    ...slowingFindings(source, { seizures, runs }, rhythm[0]?.frequencyHz),
    ...seizureFindings(source, { seizures, runs }),
    ...artefacts,
    ...heartFindings(source),
  ];
  return outlines.map((outline) =>
    withElectrodeDoubt(outline, artefacts[0]?.electrodes ?? [], source.artefacts),
  );
}
