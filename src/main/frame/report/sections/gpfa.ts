import { totalSeconds } from '../../../../core/eeg/events.ts';
import { SHORTEST_FOR_RATE_SECONDS } from '../../../../core/eeg/score-terms.ts';
import gpfa, { type GpfaResult } from '../../../../core/gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../../../../core/gpfa/labels.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { counted, type Fact, formatDuration } from '../../../../shared/format.ts';
import { burdenFigure } from '../../../../shared/gpfa/figures/burden.ts';
import { profileFigure } from '../../../../shared/gpfa/figures/profile.ts';
import { fastFieldFigure, signatureFigure } from '../../../../shared/gpfa/figures/signature.ts';
import { gpfaVerdicts } from '../../../../shared/gpfa/verdicts.ts';
import { marksText, signatureFacts, typicalGpfa } from '../../../../shared/gpfa/wording.ts';
import { type Block, note, paragraph } from '../blocks.ts';
import type { ReportedRun } from '../content.ts';
import {
  eachRun,
  type RecordingSubject,
  type ReportSection,
  sectionAnalysis,
  type SectionParts,
} from '../section.ts';

function methodFigures(result: GpfaResult): Block[] {
  const { signature, againstMarks } = result;
  const blocks: Block[] = againstMarks
    ? [
        {
          kind: 'figure',
          figures: [profileFigure(result, LIGHT, 400)],
          caption: "The GPFA detector against the reader's marks at each threshold.",
        },
      ]
    : [];
  if (!signature) return blocks;
  const around = counted(signature.eventCount, againstMarks ? 'marked GPFA event' : 'GPFA event');
  return blocks.concat({
    kind: 'figure',
    figures: [signatureFigure(signature, LIGHT), fastFieldFigure(signature, LIGHT, 180)],
    caption: `The mean spectrogram of ${around} at ${signature.electrode} with the patient's own bands boxed, and the fast power gained in the first second.`,
  });
}

function partsOf(result: GpfaResult, { events, header }: RecordingSubject): SectionParts {
  const { searched, againstMarks, warnings } = result;
  const review = gpfaVerdicts(result.events, events);
  const seconds = totalSeconds(searched);
  const search = [
    paragraph(
      `The search covered ${formatDuration(seconds)}.${result.events.length === 0 ? ' Nothing was proposed.' : ''}`,
    ),
    ...warnings.map((text) => note(text)),
  ];
  if (review.confirmed.length + review.unreviewed.length === 0) return { appendix: search };

  const facts: Fact[] = [
    ...typicalGpfa(result.events.filter((_, index) => review.verdicts[index] !== 'rejected')),
    ...signatureFacts(result),
  ];
  if (againstMarks) facts.push(['Against the marks', marksText(againstMarks)]);
  const appendix: Block[] = [...search, { kind: 'facts', facts }, ...methodFigures(result)];
  if (seconds < SHORTEST_FOR_RATE_SECONDS) return { appendix };
  const burden: Block = {
    kind: 'figure',
    figures: [
      burdenFigure(
        { ...review, searched, startTime: header.startTime, measure: 'secondsPerHour' },
        LIGHT,
        680,
      ),
    ],
    caption: 'GPFA over the recording.',
  };
  return review.confirmed.length > 0 ? { body: [burden], appendix } : { appendix: [...appendix, burden] };
}

/** The bands are the envelope detector's, and the last two need marks. */
function applied({
  parameters: { bands, tolerance, splitLabels, ...rest },
  result,
}: ReportedRun<GpfaResult>): Record<string, unknown> {
  return {
    ...rest,
    method: result.method,
    ...(result.method === 'envelope' && { bands: result.againstMarks ? bands : 'paper' }),
    ...(result.againstMarks && { tolerance, splitLabels }),
  };
}

export default {
  title: 'Generalised paroxysmal fast activity',
  runs: [eachRun(gpfa, partsOf, applied)],
  analyses: [
    sectionAnalysis(gpfa, ({ events, marks }) => ({
      events,
      marks: marks.filter(({ label }) => isGpfaLabel(label)),
    })),
  ],
} satisfies ReportSection;
