import alpha, { type AlphaResult } from '../../../../core/alpha/alpha.analysis.ts';
import { FEATURE_SET_TITLES, FEATURE_SETS } from '../../../../core/alpha/features.ts';
import { positionText } from '../../../../core/alpha/normality.ts';
import { backgroundFacts, indexText, probabilityText, scoreNotes } from '../../../../shared/alpha/wording.ts';
import { distanceFigure } from '../../../../shared/alpha/figures/distance.ts';
import { bandPowerFigure } from '../../../../shared/alpha/figures/measures.ts';
import {
  CAPTIONS,
  positionFigure,
  referenceSpectraFigure,
} from '../../../../shared/alpha/figures/normality.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { starterReference } from '../../files/reference-files.ts';
import type { Block } from '../blocks.ts';
import { type ReportSection, sectionAnalysis } from '../section.ts';

function normalityBlocks(result: AlphaResult): Block[] {
  const { normality, profile, shortfall } = result;
  if (!normality || !profile)
    return [{ kind: 'text', text: `No alpha normality score is given. ${shortfall}` }];
  const { scores, reference, features } = normality;
  const index = indexText(result);
  return [
    {
      kind: 'table',
      columns: ['Alpha features', 'Probability of normality', 'Position'],
      rows: FEATURE_SETS.map((set) => [
        FEATURE_SET_TITLES[set],
        probabilityText(scores[set].probability),
        positionText(scores[set], reference.subjects),
      ]),
    },
    { kind: 'text', isNote: true, text: scoreNotes(result) },
    ...(index ? [{ kind: 'text', text: index } as const] : []),
    {
      kind: 'figure',
      figures: [positionFigure(normality, LIGHT)],
      caption: `Alpha normality. ${CAPTIONS.position}`,
    },
    {
      kind: 'figure',
      figures: [
        distanceFigure(
          features.map(({ wasserstein }) => wasserstein),
          reference,
          LIGHT,
          440,
        ),
      ],
      caption: CAPTIONS.distance,
    },
    {
      kind: 'figure',
      figures: [referenceSpectraFigure(profile, normality, LIGHT)],
      caption: CAPTIONS.spectra,
    },
  ];
}

export default {
  title: 'Background',
  order: 10,
  analyses: [sectionAnalysis(alpha, ({ events }) => ({ events, reference: starterReference() }))],
  ofRecording: ({ runsOf }) =>
    runsOf(alpha).flatMap(({ result }): Block[] => [
      { kind: 'facts', facts: backgroundFacts(result) },
      ...result.warnings.map((text): Block => ({ kind: 'text', text })),
      ...normalityBlocks(result),
      {
        kind: 'figure',
        figures: [bandPowerFigure(result.measures, false, LIGHT)],
        caption: 'Background amplitude in each band, against the average reference.',
      },
    ]),
} satisfies ReportSection;
