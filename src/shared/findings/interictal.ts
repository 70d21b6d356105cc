/** Findings that are counted from the events of one label: discharges, GPFA, marked slowing and other marks. */
import { mergeSpans, type Span, totalSeconds } from '../../core/eeg/events.ts';
import { hourlyRate, incidenceTerm, type Terms } from '../../core/eeg/score-terms.ts';
import type { GpfaResult } from '../../core/gpfa/gpfa.analysis.ts';
import { classLabel, classNameOf } from '../../core/spikes/labels.ts';
import type { SortResult } from '../../core/spikes/sort.analysis.ts';
import { describeDischarge } from '../../core/spikes/sorting/description.ts';
import type { Template } from '../../core/spikes/template.ts';
import { argMax, median } from '../../core/stats/descriptive.ts';
import { counted, formatNumber, listText } from '../format.ts';
import type { StudyEvent } from '../study.ts';
import { momentText } from '../time.ts';
import type { FindingKind, FindingOutline } from './finding.ts';
import { readLabel } from './labels.ts';
import { lastingFacts, roundedDuration } from './durations.ts';
import { areVoltagesSound, type DischargeMeasure, type TimelineSource } from './source.ts';
import { asCountable, belongsToRuns, longest, spanOf, tally } from './tally.ts';

/** The time in which an interictal event can be seen, and the seizures and runs that own what lies in them. */
export interface InterictalTime {
  searched: Span[];
  isInRun(seconds: number): boolean;
}

/** An electrode is named when this share of the events is largest there. */
const NAMED_SHARE = 0.2;
/** A count in less time than this says enough by itself. */
const SHORTEST_FOR_HOURLY_SECONDS = 3600;

type Counted = FindingOutline & { terms: Terms; facts: string[]; remarks: string[] };

/** One that the reader marked by eye says most about what they meant by the label. */
function bestExample(events: readonly StudyEvent[]): StudyEvent | undefined {
  return (
    events.find(({ origin }) => origin === 'reader') ?? events[argMax(events.map(({ score }) => score ?? 0))]
  );
}

/** An event that a reader confirmed amid artefact counts; one inside a seizure or run belongs to that. */
function countedFinding(
  kind: FindingKind,
  label: string,
  events: readonly StudyEvent[],
  { searched, isInRun }: InterictalTime,
): { finding: Counted; described: StudyEvent[] } {
  const { described, common } = tally(events.map(asCountable));
  const all = described.map(({ event }) => event);
  const outside = all.filter(({ onset }) => !isInRun(onset));
  const [count, withinRuns] = [outside.length, all.length - outside.length];
  const searchedSeconds = totalSeconds(mergeSpans([...searched, ...outside]));
  const perHour = count > 0 ? hourlyRate(count, searchedSeconds) : null;
  const hourly =
    perHour && searchedSeconds >= SHORTEST_FOR_HOURLY_SECONDS
      ? ` (${formatNumber(perHour, perHour < 1 ? 2 : perHour < 10 ? 1 : 0)} an hour)`
      : '';
  const time = searchedSeconds >= 1 ? ` in ${roundedDuration(searchedSeconds)} of usable EEG` : '';
  const inside = `${formatNumber(withinRuns)} ${count > 0 ? 'more ' : ''}within seizures or runs`;
  return {
    described: count > 0 ? outside : all,
    finding: {
      ...common,
      kind,
      label,
      counts: { ...common.counts, withinRuns },
      terms: perHour ? { incidence: incidenceTerm(perHour) } : {},
      facts: [
        ...(count > 0 ? [formatNumber(count) + time + hourly] : []),
        ...(withinRuns > 0 ? [inside] : []),
      ],
      occurrence: { count, searchedSeconds, perHour },
      example: spanOf(bestExample(count > 0 ? outside : all)),
    },
  };
}

export function measureOfMean(mean: Template): DischargeMeasure {
  const { shape, side, region, largestAt, amplitudeUv } = describeDischarge(mean);
  return {
    morphology: shape,
    side,
    region: side === 'generalised' ? null : region,
    electrodes: largestAt.split(' and '),
    amplitudeUv,
  };
}

/** The electrodes that events carry tell where each peaks, and nothing of its field, so they give no side. */
function commonestElectrodes(events: readonly StudyEvent[]): string[] {
  return [...Map.groupBy(events, ({ channels }) => channels?.[0])]
    .filter(([, same]) => same.length >= NAMED_SHARE * events.length)
    .sort((a, b) => b[1].length - a[1].length)
    .flatMap(([name]) => name ?? [])
    .slice(0, 3);
}

export function dischargeFinding(
  source: TimelineSource,
  label: string,
  events: readonly StudyEvent[],
  time: InterictalTime,
): FindingOutline {
  const { finding, described } = countedFinding('discharges', label, events, time);
  // The seizure or run has the place and the shape; a stray discharge at its edge must not name them all.
  if (finding.state === 'proposed' && belongsToRuns(finding)) return finding;
  const sorted = source
    .runOf<SortResult>('sort')
    ?.result.classes.find((one) => classLabel(one.label) === label);
  const measure =
    (described.length > 0 ? source.signal?.discharges(described) : undefined) ??
    (sorted && measureOfMean(sorted.mean));
  const electrodes = measure?.electrodes ?? commonestElectrodes(described);
  const named = readLabel(label).terms;
  // A bare "spike" is the default label for any discharge, and leaves the shape to be measured.
  const morphology =
    (label === 'spike' ? measure?.morphology : undefined) ?? named.morphology ?? measure?.morphology;
  const place = named.side ? {} : { side: measure?.side ?? '', region: measure?.region ?? '' };
  const isOpposite = [named.side, measure?.side].sort().join() === 'left,right';
  const sizeUv = areVoltagesSound(source.header) && measure?.amplitudeUv;
  const where = measure?.isMixed
    ? 'with more than one field, largest at'
    : measure
      ? 'largest at'
      : described.length > 1
        ? 'most often at'
        : 'at';
  return {
    ...finding,
    terms: { ...finding.terms, ...place, ...named, morphology },
    electrodes,
    facts: [
      ...finding.facts,
      ...(electrodes.length > 0 ? [`${where} ${listText(electrodes)}`] : []),
      ...(sizeUv ? [`about ${formatNumber(Number(sizeUv.toPrecision(2)), 0)} µV`] : []),
    ],
    ...(measure?.isMixed && { isMixed: true }),
    ...(isOpposite && {
      doubt: `The events labelled “${classNameOf(label)}” are largest on the ${measure!.side}, at ${listText(electrodes)}.`,
    }),
  };
}

export function gpfaFinding(
  { runOf }: TimelineSource,
  label: string,
  events: readonly StudyEvent[],
  time: InterictalTime,
): FindingOutline {
  const { finding, described } = countedFinding('gpfa', label, events, time);
  const onsets = new Set(described.map(({ onset }) => onset));
  const rates = (runOf<GpfaResult>('gpfa')?.result.events ?? []).flatMap(
    ({ onset, frequencyHz }) => (onsets.has(onset) && frequencyHz) || [],
  );
  const frequencyHz = rates.length > 0 ? median(rates) : undefined;
  const rate = frequencyHz ? [`about ${formatNumber(frequencyHz, 0)} Hz`] : [];
  return { ...finding, frequencyHz, facts: [...finding.facts, ...lastingFacts(described), ...rate] };
}

/** Marks of slowing, of spindles or of anything else. A reader marks examples of these, so they are given no rate. */
export function markedFinding(
  { header }: TimelineSource,
  kind: FindingKind,
  label: string,
  events: readonly StudyEvent[],
): FindingOutline {
  const { described, common } = tally(events.map(asCountable));
  const electrodes = commonestElectrodes(described.map(({ event }) => event));
  const when =
    described.length === 1
      ? `at ${momentText(header, described[0].onset)}`
      : counted(described.length, 'time');
  return {
    ...common,
    kind,
    label,
    terms: kind === 'slowing' ? readLabel(label).terms : {},
    electrodes,
    facts: [
      when,
      ...lastingFacts(described),
      ...(electrodes.length > 0 ? [`at ${listText(electrodes)}`] : []),
    ],
    example: spanOf(longest(described)),
  };
}
