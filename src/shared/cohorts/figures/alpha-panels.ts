import { derivationsOf, FEATURE_SET_TITLES, FEATURE_SETS } from '../../../core/alpha/features.ts';
import type { ResultOfCohort } from '../../../core/cohorts/cohort.ts';
import { distanceFigure } from '../../alpha/figures/distance.ts';
import { counted } from '../../format.ts';
import { cumulativesFigure, intervalsFigure } from './alpha-charts.ts';
import { groupBoxes, type Panel } from './panel.ts';
import { rocFigure } from './roc.ts';

export function alphaPanels(result: ResultOfCohort<'alpha'>): Panel[] {
  return [
    {
      title: 'Probability of normality',
      caption: `Each dot is a subject, scored against the group ${result.referenceGroup} with themselves left out.`,
      draw: groupBoxes(
        result,
        FEATURE_SETS.map((set) => [FEATURE_SET_TITLES[set], ({ scores }) => scores[set]]),
      ),
    },
    ...intervalPanels(result),
    ...result.distances.flatMap(({ between: [first, second], values }): Panel[] => {
      const curves = result.classification.filter(
        ({ negative, positive }) => negative === first && positive === second,
      );
      const roc: Panel = {
        title: `ROC: ${second} against ${first}`,
        caption: `The mean over the splits${curves[0]?.band ? ' with its 95% band' : ''}; lower scores call ${second}. No test subject is in a split's reference.`,
        span: 7,
        draw: (palette, width) => rocFigure(curves, palette, width),
      };
      const distance: Panel = {
        title: `Distance between ${first} and ${second}`,
        caption: 'How far the groups differ in each derivation (Wasserstein distance, in natural-log units).',
        span: 5,
        draw: (palette, width) => distanceFigure(values, result, palette, width),
      };
      return curves.length > 0 ? [roc, distance] : [distance];
    }),
    ...eyesPanels(result),
  ];
}

function intervalPanels({ intervals = [] }: ResultOfCohort<'alpha'>): Panel[] {
  if (!intervals.some(({ groups }) => groups.every(({ halfWidth }) => halfWidth > 0))) return [];
  return [
    {
      title: 'Comparison intervals',
      caption:
        "Each group's mean score. Groups whose intervals do not overlap differ by Tukey's test at 0.05.",
      draw: (palette, width) => intervalsFigure(intervals, palette, width),
    },
  ];
}

function eyesPanels(result: ResultOfCohort<'alpha'>): Panel[] {
  const { cumulatives, eyesDistance, referenceGroup } = result;
  if (!cumulatives) return [];
  const distributions: Panel = {
    title: eyesDistance ? 'Alpha by group, and with open eyes' : 'Alpha by group',
    caption:
      "Cumulative distributions of each band's share of power, with left and right averaged: the mean over subjects and its 95% interval. Further right is more alpha.",
    draw: (palette, width) => cumulativesFigure(cumulatives, derivationsOf(result), palette, width),
  };
  const blinks: Panel = {
    title: 'Blinks and the left-right index',
    caption:
      'Blinks a minute are a check on drowsiness. Eyes count as open where that is marked, or where the patient blinks outside the closed stretches. The index is positive where alpha has the larger share on the left.',
    span: eyesDistance ? 7 : 12,
    draw: groupBoxes(result, [
      ['Blinks, eyes open', ({ blinksPerMinute }) => blinksPerMinute?.open ?? null],
      ['Blinks, eyes closed', ({ blinksPerMinute }) => blinksPerMinute?.closed ?? null],
      ['Left-right index', ({ alphaIndex }) => alphaIndex ?? null],
    ]),
  };
  if (!eyesDistance) return [distributions, blinks];
  const distance: Panel = {
    title: 'Eyes open against closed',
    caption: `How far eyes open and closed differ in each derivation (Wasserstein distance), in ${counted(eyesDistance.subjects, 'subject')} of ${referenceGroup} with both.`,
    span: 5,
    draw: (palette, width) => distanceFigure(eyesDistance.values, result, palette, width),
  };
  return [distributions, distance, blinks];
}
