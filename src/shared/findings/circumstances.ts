/** What surrounds the findings proper: sleep, activation, artefacts and the heart. */
import { summariseArtefacts } from '../../core/artefacts/summary.ts';
import { LABELS, totalSeconds } from '../../core/eeg/events.ts';
import { stateOf, stateSpans } from '../../core/eeg/states.ts';
import type { SpindlesResult } from '../../core/spindles/spindles.analysis.ts';
import { median } from '../../core/stats/descriptive.ts';
import { counted, formatNumber, formatPercent, listText } from '../format.ts';
import type { StudyEvent } from '../study.ts';
import { momentText } from '../time.ts';
import type { FindingOutline } from './finding.ts';
import { roundedDuration } from './durations.ts';
import type { TimelineSource } from './source.ts';

/** A kind of artefact is named in the letter from this share of the time. */
const NAMED_ARTEFACT_SHARE = 0.05;
const FEWEST_HEARTBEATS = 20;
/** A range of rates is given when they differ by more than this, in beats a minute. */
const STEADY_RATE_RANGE = 10;

/** `marks` are the confirmed events that name a state. */
export function sleepFindings({ header }: TimelineSource, marks: readonly StudyEvent[]): FindingOutline[] {
  return (['drowsy', 'sleep'] as const).flatMap((state): FindingOutline[] => {
    const spans = stateSpans(marks, state, header.durationSeconds);
    if (spans.length === 0) return [];
    const from = `marked from ${momentText(header, spans[0].onset)}`;
    // A note of its start alone does not tell how long it lasted.
    const isTimed = marks.some(({ label, duration }) => duration > 0 && stateOf(label) === state);
    const facts = isTimed ? [from, `${roundedDuration(totalSeconds(spans))} in all`] : [from];
    return [{ kind: 'sleep', state: 'confirmed', label: state === 'sleep' ? 'sleep' : 'drowsiness', facts }];
  });
}

/** Where no sleep is marked the search covers waking too, in which fast alpha passes for spindles. */
export function spindleFindings(
  { runOf, header }: TimelineSource,
  marks: readonly StudyEvent[],
): FindingOutline[] {
  const result = runOf<SpindlesResult>('spindles')?.result;
  const sleep = stateSpans(marks, 'sleep', header.durationSeconds);
  if (!result?.events.length || sleep.length === 0 || totalSeconds(result.searched) > totalSeconds(sleep) + 1)
    return [];
  const { count, peakHz } = result.measures;
  const facts = [
    `${formatNumber(count)} in ${roundedDuration(totalSeconds(result.searched))} of sleep`,
    `about ${formatNumber(peakHz, 0)} Hz`,
  ];
  return [{ kind: 'spindles', state: 'proposed', label: 'sleep spindles', facts }];
}

export function activationFindings(
  { header }: TimelineSource,
  marks: readonly StudyEvent[],
): FindingOutline[] {
  const byProcedure = Map.groupBy(
    marks.filter(({ label }) => stateOf(label) === 'activation' && !/\b(no|not)\b/i.test(label)),
    ({ label }) => (/phot|ips/i.test(label) ? 'photic stimulation' : 'hyperventilation'),
  );
  return [...byProcedure].map(([label, [first]]) => ({
    kind: 'activation',
    state: 'confirmed',
    label,
    facts: [`from ${momentText(header, first.onset)}`],
  }));
}

export function artefactFindings({ artefacts, header, signal }: TimelineSource): FindingOutline[] {
  if (!artefacts) return [];
  const { recordedSeconds, usableSeconds, kinds, badChannels } = summariseArtefacts(
    artefacts,
    header.segments,
  );
  const named = kinds.filter(
    ({ kind, seconds }) => kind !== 'marked' && seconds >= NAMED_ARTEFACT_SHARE * recordedSeconds,
  );
  const unusable = [
    ...new Set([
      ...badChannels,
      ...header.channels
        .filter(({ bad, kind }) => bad && kind === 'eeg')
        .map(({ electrode, label }) => electrode ?? label),
    ]),
  ];
  const lostShare = 1 - usableSeconds / recordedSeconds;
  const spoilt =
    lostShare >= NAMED_ARTEFACT_SHARE
      ? `; ${formatPercent(lostShare)} of the recording was left out of its counts`
      : '';
  const humHz = signal?.humHz?.();
  const remarks = [
    ...(humHz
      ? [`Mains hum at ${humHz} Hz swamps the EEG, so the automatic results cannot be relied on.`]
      : []),
    named.length > 0
      ? `The program found ${listText(named.map(({ kind }) => (kind === 'flat' ? 'flat-line' : kind)))} artefact${spoilt}.`
      : `The program found little muscle, eye, movement or electrode artefact${spoilt}.`,
    ...(unusable.length > 0
      ? [
          `Little or nothing could be read at ${unusable.length > 8 ? counted(unusable.length, 'electrode') : listText(unusable)}.`,
        ]
      : []),
  ];
  return [{ kind: 'artefacts', state: 'measured', label: '', electrodes: unusable, remarks }];
}

/** From the beats that cleaning found or the reader marked, and otherwise from the signal. */
export function heartFindings({ header, events, signal }: TimelineSource): FindingOutline[] {
  if (!header.channels.some(({ kind, bad }) => kind === 'ecg' && !bad)) return [];
  const beats = events.filter(({ label, status }) => label === LABELS.heartbeat && status !== 'rejected');
  const intervals = beats.slice(1).map(({ onset }, index) => onset - beats[index].onset);
  const rates = beats.length >= FEWEST_HEARTBEATS ? [60 / median(intervals)] : (signal?.heartRates() ?? []);
  if (rates.length === 0) return [];
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const rate =
    high - low > STEADY_RATE_RANGE
      ? `${formatNumber(low, 0)} to ${formatNumber(high, 0)}`
      : `about ${formatNumber(median(rates), 0)}`;
  return [
    {
      kind: 'heart rate',
      state: 'measured',
      label: 'heart rate',
      facts: [`${rate} a minute where sampled`],
      remarks: ['The rhythm was not assessed.'],
    },
  ];
}
