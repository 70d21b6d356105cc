import alpha, { type AlphaResult } from '../../../../core/alpha/alpha.analysis.ts';
import { FEATURE_SET_TITLES, FEATURE_SETS } from '../../../../core/alpha/features.ts';
import { ageShortfall, positionText } from '../../../../core/alpha/normality.ts';
import {
  backgroundFacts,
  EYES_SOURCES,
  indexText,
  probabilityText,
  scoreNotes,
} from '../../../../shared/alpha/wording.ts';
import { distanceFigure } from '../../../../shared/alpha/figures/distance.ts';
import { bandPowerFigure } from '../../../../shared/alpha/figures/measures.ts';
import {
  CAPTIONS,
  positionFigure,
  referenceSpectraFigure,
} from '../../../../shared/alpha/figures/normality.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { whyAlphaIsStale } from '../../../../shared/findings/background.ts';
import { starterReference } from '../../files/reference-files.ts';
import { type Block, note, paragraph } from '../blocks.ts';
import type { ReportedRun } from '../content.ts';
import { eachRun, type RecordingSubject, type ReportSection, sectionAnalysis } from '../section.ts';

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

function blocksOf(result: AlphaResult, subject: RecordingSubject, run: ReportedRun<AlphaResult>): Block[] {
  const stale = whyAlphaIsStale(run, subject);
  if (stale) return [paragraph(`The result is not given, as ${stale}.`)];
  if (result.eyes.source === 'unseen')
    return [paragraph(`No posterior rhythm or alpha score is given. ${result.shortfall}`)];
  // The date of birth may have been entered or corrected since.
  const shortfall =
    result.normality &&
    run.parameters.age === undefined &&
    ageShortfall(result.normality.reference, subject.ageYears);
  const ageYears = run.parameters.age === undefined ? (subject.ageYears ?? result.ageYears) : result.ageYears;
  return [
    { kind: 'facts', facts: backgroundFacts(result) },
    ...result.warnings.map((text) => note(text)),
    ...normalityBlocks(shortfall ? { ...result, normality: null, shortfall } : { ...result, ageYears }),
    {
      kind: 'figure',
      figures: [bandPowerFigure(result.measures, false, LIGHT)],
      caption: 'Background amplitude in each band, against the average reference.',
    },
  ];
}

function applied({
  parameters: { handedness, ...rest },
  result,
}: ReportedRun<AlphaResult>): Record<string, unknown> {
  return {
    ...rest,
    eyes: EYES_SOURCES[result.eyes.source],
    ica: result.components.some(({ removed }) => removed),
    ...(result.normality && { handedness }),
  };
}

export default {
  title: 'Background and alpha',
  runs: [eachRun(alpha, (result, subject, run) => ({ appendix: blocksOf(result, subject, run) }), applied)],
  analyses: [sectionAnalysis(alpha, ({ events }) => ({ events, reference: starterReference() }))],
} satisfies ReportSection;
