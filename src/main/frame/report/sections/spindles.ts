import spindles, { type SpindlesResult } from '../../../../core/spindles/spindles.analysis.ts';
import { spindleFacts } from '../../../../shared/spindles/wording.ts';
import { frequencyDotsFigure } from '../../../../shared/figures/frequency-dots.ts';
import {
  canMapSpindles,
  spindleDots,
  spindleFieldFigure,
} from '../../../../shared/spindles/figures/spindles.ts';
import type { TimeLine } from '../../../../shared/figures/time-axis.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import type { Block } from '../blocks.ts';
import { type ReportSection, sectionAnalysis } from '../section.ts';

function figureOf(result: SpindlesResult, timeLine: TimeLine): Block {
  const hasMap = canMapSpindles(result);
  const dots = frequencyDotsFigure(spindleDots(result, timeLine), LIGHT, hasMap ? 440 : 680);
  return {
    kind: 'figure',
    figures: hasMap ? [dots, spindleFieldFigure(result, LIGHT, 180)] : [dots],
    caption: `The frequency of each detected spindle${hasMap ? ', and spindles a minute at each electrode' : ''}.`,
  };
}

export default {
  title: 'Sleep spindles',
  order: 60,
  ofRecording: ({ runsOf, recording }) =>
    runsOf(spindles).flatMap(({ result }): Block[] => [
      { kind: 'facts', facts: spindleFacts(result) },
      {
        kind: 'text',
        isNote: true,
        text: ['These measures are of all automatic detections, reviewed or not.', ...result.warnings].join(
          ' ',
        ),
      },
      ...(result.events.length > 0 ? [figureOf(result, recording.header)] : []),
    ]),
  analyses: [sectionAnalysis(spindles, ({ events }) => ({ events }))],
} satisfies ReportSection;
