import { type Span, totalSeconds } from '../../../../core/eeg/events.ts';
import { burdenWithin } from '../../../../core/gpfa/burden.ts';
import gpfa, { type GpfaResult } from '../../../../core/gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../../../../core/gpfa/labels.ts';
import { argMax } from '../../../../core/stats/descriptive.ts';
import { gpfaVerdicts, type GpfaVerdicts } from '../../../../shared/gpfa/verdicts.ts';
import { marksText, signatureFacts, typicalGpfa } from '../../../../shared/gpfa/wording.ts';
import { burdenFigure } from '../../../../shared/gpfa/figures/burden.ts';
import { profileFigure } from '../../../../shared/gpfa/figures/profile.ts';
import { fastFieldFigure, signatureFigure } from '../../../../shared/gpfa/figures/signature.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { type Fact, counted, formatDuration, formatNumber } from '../../../../shared/format.ts';
import { excerptFigure } from '../excerpt.ts';
import type { Block } from '../blocks.ts';
import { type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

function burdenTable({ confirmed, unreviewed }: GpfaVerdicts, searched: readonly Span[]): Block {
  const rowOf = (title: string, events: readonly Span[]): string[] => {
    const { perHour, secondsPerHour } = burdenWithin(events, searched);
    return [title, ...[events.length, perHour, secondsPerHour].map((value) => formatNumber(value))];
  };
  return {
    kind: 'table',
    columns: [
      `In ${formatDuration(totalSeconds(searched))} searched`,
      'Events',
      'Events an hour',
      'Seconds an hour',
    ],
    rows: [rowOf('Confirmed by the reader', confirmed), rowOf('Proposed, not yet reviewed', unreviewed)],
  };
}

/** Confirmed events are illustrated with the other events, so this is for when there are none. */
function exampleBlocks(result: GpfaResult, review: GpfaVerdicts, { file }: RecordingSubject): Block[] {
  const unreviewed = result.events.filter((_, index) => review.verdicts[index] === 'unreviewed');
  if (review.confirmed.length > 0 || unreviewed.length === 0) return [];
  const example = unreviewed[argMax(unreviewed.map(({ score }) => score))];
  const figure = excerptFigure(file(), example, LIGHT, { overlays: [{ ...example, status: 'proposed' }] });
  return [
    {
      kind: 'figure',
      figures: [figure],
      caption: 'The proposed GPFA with the highest score, not yet reviewed.',
    },
  ];
}

function figureBlocks(result: GpfaResult, review: GpfaVerdicts, startTime: string | null): Block[] {
  const { signature, againstMarks, searched } = result;
  const burden = burdenFigure(
    { ...review, searched, startTime, measure: 'secondsPerHour' },
    LIGHT,
    againstMarks ? 280 : 680,
  );
  const blocks: Block[] = [
    {
      kind: 'figure',
      figures: againstMarks ? [burden, profileFigure(result, LIGHT, 400)] : [burden],
      caption: `GPFA burden over time${againstMarks ? ", and the detector against the reader's marks at each threshold" : ''}.`,
    },
  ];
  if (!signature) return blocks;
  const around = counted(signature.eventCount, againstMarks ? 'marked GPFA event' : 'proposed GPFA event');
  return blocks.concat({
    kind: 'figure',
    figures: [signatureFigure(signature, LIGHT), fastFieldFigure(signature, LIGHT, 180)],
    caption: `The mean spectrogram of ${around} at ${signature.electrode} with the patient's own bands boxed, and the fast power gained in the first second.`,
  });
}

function blocksOf(result: GpfaResult, subject: RecordingSubject): Block[] {
  const review = gpfaVerdicts(result.events, subject.events);
  const analysedSeconds = totalSeconds(result.searched);
  const notes = result.warnings.map((text): Block => ({ kind: 'text', isNote: true, text }));
  if (review.confirmed.length + review.unreviewed.length === 0) {
    const outcome =
      result.events.length === 0
        ? 'found nothing'
        : `proposed ${counted(result.events.length, 'event')}, all rejected by the reader,`;
    return [
      {
        kind: 'text',
        text: `The ${result.method} detector ${outcome} in ${formatDuration(analysedSeconds)}.`,
      },
      ...notes,
    ];
  }
  const facts: Fact[] = [
    ...typicalGpfa(result.events.filter((_, index) => review.verdicts[index] !== 'rejected')),
    ...signatureFacts(result),
  ];
  if (result.againstMarks) facts.push(['Against the marks', marksText(result.againstMarks)]);
  return [
    burdenTable(review, result.searched),
    ...(facts.length > 0 ? [{ kind: 'facts', facts } as const] : []),
    ...notes,
    ...exampleBlocks(result, review, subject),
    ...figureBlocks(result, review, subject.recording.header.startTime),
  ];
}

export default {
  title: 'Generalised paroxysmal fast activity',
  order: 40,
  ofRecording: (subject) => subject.runsOf(gpfa).flatMap(({ result }) => blocksOf(result, subject)),
  analyses: [
    sectionAnalysis(
      gpfa,
      ({ events, marks }) => ({ events, marks: marks.filter(({ label }) => isGpfaLabel(label)) }),
      ({ events }) => events,
    ),
  ],
} satisfies ReportSection;
