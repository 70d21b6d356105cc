import spindles, { type SpindlesResult } from '../../../../core/spindles/spindles.analysis.ts';
import { spindleFacts } from '../../../../shared/spindles/wording.ts';
import { frequencyDotsFigure } from '../../../../shared/figures/frequency-dots.ts';
import {
  canMapSpindles,
  spindleDots,
  spindleFieldFigure,
} from '../../../../shared/spindles/figures/spindles.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import type { TimeLine } from '../../../../shared/time.ts';
import { type Block, note } from '../blocks.ts';
import { eachRun, type ReportSection, sectionAnalysis } from '../section.ts';

function figureOf(result: SpindlesResult, timeLine: TimeLine): Block {
  const hasMap = canMapSpindles(result);
  const dots = frequencyDotsFigure(spindleDots(result, timeLine), LIGHT, hasMap ? 440 : 680);
  return {
    kind: 'figure',
    figures: hasMap ? [dots, spindleFieldFigure(result, LIGHT, 180)] : [dots],
    caption: `The frequency of each possible spindle${hasMap ? ', and spindles a minute at each electrode' : ''}.`,
  };
}

/** Without marked sleep the whole recording is searched. */
const wasInSleep = ({ warnings }: SpindlesResult): boolean =>
  !warnings.some((text) => text.startsWith('The whole recording'));

export default {
  title: 'Sleep spindles',
  runs: [
    eachRun<SpindlesResult>(
      spindles,
      (result, { header }) => ({
        appendix: [
          { kind: 'facts', facts: spindleFacts(result) },
          note(
            'These measures are of all that the search found, whether a reader accepted it or not.',
            ...result.warnings,
          ),
          ...(result.events.length > 0 ? [figureOf(result, header)] : []),
        ],
      }),
      ({ parameters, result }) => ({ ...parameters, state: wasInSleep(result) ? parameters.state : 'any' }),
    ),
  ],
  analyses: [sectionAnalysis(spindles, ({ events }) => ({ events }))],
} satisfies ReportSection;
