/** Seizures, and rhythmic or periodic runs. */
import { byOnset, endOf, LABELS, mergeSpans, type Span, totalSeconds } from '../../core/eeg/events.ts';
import { prevalenceTerm } from '../../core/eeg/score-terms.ts';
import type { Pattern } from '../../core/patterns/pattern.ts';
import type { PatternsResult } from '../../core/patterns/patterns.analysis.ts';
import { median } from '../../core/stats/descriptive.ts';
import { counted, formatNumber, formatPercent, listText } from '../format.ts';
import { isSeizure, type ListedPattern, listedPatterns } from '../patterns/listing.ts';
import { frequencyText, seizureSide } from '../patterns/wording.ts';
import type { StudyEvent } from '../study.ts';
import { momentText, type TimeLine } from '../time.ts';
import type { FindingOutline } from './finding.ts';
import { kindOfLabel, readLabel } from './labels.ts';
import { lastingFacts, roundedDuration } from './durations.ts';
import type { TimelineSource } from './source.ts';
import { asCountable, longest, spanOf, tally } from './tally.ts';
import { placeText } from './wording.ts';

const MOST_TIMES_LISTED = 4;
/** The search works in steps, so a seizure that ends this near the recording's end may have outlasted it. */
const NEAR_END_SECONDS = 1;

export interface SeizuresAndRuns {
  seizures: ListedPattern[];
  runs: ListedPattern[];
}

/** `named` are the events whose labels name a seizure or a run, in any spelling. */
export function seizuresAndRuns(
  { events, runOf, signal }: TimelineSource,
  named: readonly StudyEvent[],
): SeizuresAndRuns {
  const listed = listedPatterns(runOf<PatternsResult>('patterns')?.result.events ?? [], events);
  const known = new Set(listed.map(({ event }) => event));
  const others = named
    .filter((event) => !known.has(event))
    .map((event) => ({ ...event, ...asCountable(event) }));
  const all: ListedPattern[] = [...listed, ...others].sort(byOnset);
  const { seizures = [], runs = [] } = Object.groupBy(all, ({ label }) =>
    kindOfLabel(label) === 'seizure' ? 'seizures' : 'runs',
  );
  const unmeasured = seizures.filter(({ measured, status }) => !measured && status !== 'rejected');
  const measures = unmeasured.length > 0 ? (signal?.seizures(unmeasured) ?? []) : [];
  unmeasured.forEach((seizure, index) => (seizure.measured = measures[index] ?? undefined));
  return { seizures, runs };
}

function shared<Value>(values: readonly Value[]): Value | undefined {
  return new Set(values).size === 1 ? values[0] : undefined;
}

function firstElectrodes(pattern: Pattern): string[] {
  return seizureSide(pattern) === 'generalised' ? [] : (pattern.firstChannels ?? pattern.channels);
}

function seizureForm(pattern: Pattern): string {
  const electrodes = firstElectrodes(pattern);
  const where = electrodes.length > 0 ? `, first clearest at ${listText(electrodes)}` : '';
  return `${pattern.morphology} at ${frequencyText({ ...pattern, morphology: 'rhythmic activity' })}${where}`;
}

/** Of several seizures. Those of another side are told of apart, as they may be of another type or onset. */
function formSentences(seizures: readonly ListedPattern[], timeLine: TimeLine): string[] {
  const bySide = Map.groupBy(
    seizures.filter(({ measured }) => measured),
    ({ measured }) => seizureSide(measured!),
  );
  if (bySide.size < 2) {
    const { measured } = longest(seizures)!;
    return measured ? [`The longest shows ${seizureForm(measured)}.`] : [];
  }
  return [...bySide].map(([side, same]) => {
    const [place, form] = [placeText({ side }), seizureForm(longest(same)!.measured!)];
    return same.length === 1
      ? `The one at ${momentText(timeLine, same[0].onset)} is ${place}, with ${form}.`
      : `${formatNumber(same.length)} are ${place}, the longest with ${form}.`;
  });
}

function isCutShort(seizure: Span, segments: readonly Span[]): boolean {
  return (
    seizure.duration > 0 &&
    segments.some((segment) => Math.abs(endOf(segment) - endOf(seizure)) <= NEAR_END_SECONDS)
  );
}

/** Spike-and-wave starts at once. A rhythm is found only when it has built up, and the reader has not moved this one. */
function hasLooseOnset({ onset }: Span, found: readonly Pattern[] = []): boolean {
  return found.some((pattern) => pattern.onset === onset && pattern.morphology !== 'spike-and-wave');
}

export function seizureFindings(
  { header, runOf }: TimelineSource,
  { seizures, runs }: SeizuresAndRuns,
): FindingOutline[] {
  const found = runOf<PatternsResult>('patterns')?.result.events;
  const findings = [...Map.groupBy(seizures, ({ label }) => label.toLowerCase())].map(
    ([label, same]): FindingOutline => {
      const { described, common } = tally(same);
      const example = longest(described);
      const measured = example?.measured;
      const times = described.map(({ onset }) => momentText(header, onset));
      const cut = described.filter((one) => isCutShort(one, header.segments));
      const when =
        times.length > MOST_TIMES_LISTED
          ? `between ${times[0]} and ${times.at(-1)}`
          : `at ${listText(times)}`;
      return {
        ...common,
        kind: 'seizure',
        label,
        terms: {
          side: shared(described.map((one) => one.measured && seizureSide(one.measured))),
          ...readLabel(label).terms,
        },
        electrodes: measured ? firstElectrodes(measured) : [],
        facts: [
          times.length > 1 ? `${formatNumber(times.length)}, ${when}` : when,
          ...(times.length === 1 && cut.length === 1
            ? [`still going on when the recording stops ${roundedDuration(cut[0].duration)} later`]
            : lastingFacts(described)),
          ...(measured && times.length === 1 ? [seizureForm(measured)] : []),
        ],
        remarks: [
          ...(times.length > 1 ? formSentences(described, header) : []),
          ...(times.length > 1 ? cut : []).map(
            ({ onset }) =>
              `The one at ${momentText(header, onset)} is still going on when the recording stops.`,
          ),
          ...(common.state === 'confirmed' && described.some((one) => hasLooseOnset(one, found))
            ? [
                `${times.length > 1 ? 'An onset that the reader did not move is' : 'The onset is'} the program’s estimate, which is often late.`,
              ]
            : []),
          ...common.remarks,
        ],
        occurrence: {
          count: described.length,
          searchedSeconds: totalSeconds(header.segments),
          perHour: null,
        },
        frequencyHz: measured?.frequencyHz,
        example: spanOf(example),
      };
    },
  );
  if (!found || findings.some(({ state }) => state !== 'rejected')) return findings;
  const outcome = found.some(isSeizure)
    ? 'Every seizure that the automatic search proposed was rejected'
    : 'The automatic search proposed no seizure';
  const hasRuns = runs.some(({ status }) => status !== 'rejected');
  const remark = `${outcome}. That does not rule one out${hasRuns ? ', and a run may be one' : ''}.`;
  return [...findings, { kind: 'seizure search', state: 'measured', label: '', remarks: [remark] }];
}

export function runFindings({ header }: TimelineSource, runs: readonly ListedPattern[]): FindingOutline[] {
  const searchedSeconds = totalSeconds(header.segments);
  // The reader's label overrules the side that was measured.
  const sideOf = ({ label, measured }: ListedPattern): string => {
    if (label === LABELS.gpd || label === LABELS.grda) return 'generalised';
    const isLateralised = label === LABELS.lpd || label === LABELS.lrda;
    return (
      readLabel(label).terms.side ??
      (isLateralised && measured?.side === 'generalised' ? '' : (measured?.side ?? ''))
    );
  };
  return [...Map.groupBy(runs, (run) => `run: ${run.label} ${sideOf(run)}`.trim())].map(([id, same]) => {
    const { described, common } = tally(same);
    const share = Math.min(1, totalSeconds(mergeSpans(described)) / searchedSeconds);
    const example = longest(described);
    const rates = described.flatMap(({ measured }) => measured?.frequencyHz ?? []);
    const frequencyHz = rates.length > 0 ? median(rates) : undefined;
    // The largest electrodes of a generalised field would read as a side.
    const electrodes = sideOf(same[0]) === 'generalised' ? [] : (example?.measured?.channels ?? []);
    const filling =
      share > 0
        ? ` filling ${share < 0.005 ? 'under 1%' : formatPercent(share)} of ${roundedDuration(searchedSeconds)}`
        : '';
    return {
      ...common,
      id,
      kind: 'run',
      label: same[0].label,
      terms: { side: sideOf(same[0]), prevalence: share > 0 ? prevalenceTerm(share) : '' },
      electrodes,
      facts: [
        counted(described.length, share > 0 ? 'run' : 'mark') + filling,
        ...(frequencyHz ? [`${formatNumber(frequencyHz)} Hz`] : []),
        ...(electrodes.length > 0 ? [`largest at ${listText(electrodes)}`] : []),
      ],
      occurrence: { count: described.length, searchedSeconds, perHour: null },
      frequencyHz,
      example: spanOf(example),
    };
  });
}
