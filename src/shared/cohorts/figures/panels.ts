/** The pictures of a cohort's result, for the window and for its PDF. */
import { FEATURE_SET_TITLES, FEATURE_SETS } from '../../../core/alpha/features.ts';
import { featureTitle, SPINDLE_KEYS, SPINDLE_MEASURES } from '../../../core/cohorts/bursts.ts';
import type { CohortResult, ResultOfCohort } from '../../../core/cohorts/cohort.ts';
import { byGroup, type Subject } from '../../../core/cohorts/method.ts';
import {
  GRAPH_METRIC_KEYS,
  GRAPH_METRICS,
  LIKENESS_KEYS,
  LIKENESSES,
} from '../../../core/cohorts/networks.ts';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../../../core/networks/measures.ts';
import { distanceFigure } from '../../alpha/figures/distance.ts';
import { centroidsFigure } from '../../bursts/figures/centroids.ts';
import type { DrawFigure } from '../../figures/figure.ts';
import { linkHeads } from '../../networks/figures/link-head.ts';
import { boxPlotsFigure } from './box-plots.ts';
import { rocFigure } from './roc.ts';
import { sharesFigure, subjectClusterMap } from './shares.ts';

export interface Panel {
  title: string;
  caption: string;
  /** Columns of the window's twelve. */
  span?: number;
  /** Set on a panel about one way of measuring networks; the window shows one way at a time. */
  measure?: MeasureName;
  draw: DrawFigure;
}

export function cohortPanels(result: CohortResult): Panel[] {
  switch (result.analysis) {
    case 'alpha':
      return alphaPanels(result);
    case 'networks':
      return networkPanels(result);
    case 'bursts':
      return burstPanels(result);
  }
}

function groupBoxes<T extends Subject>(
  { groups, subjects }: Pick<CohortResult, 'groups'> & { subjects: T[] },
  measures: readonly (readonly [title: string, valueOf: (subject: T) => number | null])[],
): DrawFigure {
  const names = groups.map(({ name }) => name);
  const plots = measures.map(([title, valueOf]) => ({
    title,
    samples: byGroup(subjects, names).map((own) =>
      own.map((subject) => ({ value: valueOf(subject), name: subject.name, member: subject.member })),
    ),
  }));
  return (palette, width) => boxPlotsFigure(plots, names, palette, width);
}

function alphaPanels(result: ResultOfCohort<'alpha'>): Panel[] {
  return [
    {
      title: 'Probability of normality',
      caption: `Each dot is a subject, scored against the group ${result.referenceGroup} with themselves left out.`,
      draw: groupBoxes(
        result,
        FEATURE_SETS.map((set) => [FEATURE_SET_TITLES[set], ({ scores }) => scores[set]]),
      ),
    },
    ...result.distances.flatMap(({ between: [first, second], values }): Panel[] => {
      const curves = result.classification.filter(
        ({ negative, positive }) => negative === first && positive === second,
      );
      const roc: Panel = {
        title: `ROC: ${second} against ${first}`,
        caption: `The mean over the splits, with lower scores calling ${second}. No test subject is in a split's reference.`,
        span: 7,
        draw: (palette, width) => rocFigure(curves, palette, width),
      };
      const distance: Panel = {
        title: `Distance between ${first} and ${second}`,
        caption: "Wasserstein distance between the groups' windows in each derivation, in natural-log units.",
        span: 5,
        draw: (palette, width) => distanceFigure(values, palette, width),
      };
      return curves.length > 0 ? [roc, distance] : [distance];
    }),
  ];
}

function networkPanels(result: ResultOfCohort<'networks'>): Panel[] {
  const similarities = (['correlation', 'rged'] as const).map((kind) => ({
    title: kind === 'rged' ? 'rGED' : 'Correlation of links',
    samples: LIKENESS_KEYS.map((key) =>
      result.subjects.map(({ name, member, similarity }) => ({ name, member, value: similarity[key][kind] })),
    ),
  }));
  return [
    ...MEASURE_NAMES.flatMap((measure, index): Panel[] => {
      const means = result.meanNetworks
        .filter((network) => network.measure === measure)
        .map((network) => ({ ...network, title: network.group }));
      return [
        {
          title: `Mean networks: ${MEASURES[measure].title}`,
          caption: "The strongest 10% of each group's mean links.",
          span: means.length > 2 ? 12 : 5,
          measure,
          draw: (palette, width) => linkHeads(means, palette, width),
        },
        {
          title: `Graph measures: ${MEASURES[measure].title}`,
          caption:
            'Each dot is a subject. Strength is a share of epochs; the rest are multiples of random graphs.',
          span: means.length > 2 ? 12 : 7,
          measure,
          draw: groupBoxes(
            result,
            GRAPH_METRIC_KEYS.map((key) => [GRAPH_METRICS[key], ({ metrics }) => metrics[index][key]]),
          ),
        },
      ];
    }),
    {
      title: 'Similarity of networks',
      caption:
        "Cross-correlation in the first half of each subject's EEG, against the second half of their own and of others'. 1 is identical.",
      draw: (palette, width) => boxPlotsFigure(similarities, Object.values(LIKENESSES), palette, width),
    },
  ];
}

function burstPanels(result: ResultOfCohort<'bursts'>): Panel[] {
  const star = 'A star marks a difference that stands after correction.';
  return [
    {
      title: 'Clusters by group',
      caption: star,
      span: 6,
      draw: (palette, width) => sharesFigure(result, result.byCluster, palette, width),
    },
    {
      title: 'Commonest categories by group',
      caption: `The strongest band, then a capital for height, length, spread or density above its median. ${star}`,
      span: 6,
      draw: (palette, width) => sharesFigure(result, result.byCategory, palette, width),
    },
    {
      title: 'Subjects by cluster',
      caption: 'Dashed boxes hold the groups.',
      span: 6,
      draw: (palette, width) => subjectClusterMap(result, palette, width),
    },
    {
      title: 'Cluster centroids',
      caption: 'K-means on the pooled bursts, in z-scores.',
      span: 6,
      draw: (palette, width) => centroidsFigure(result.clusters, result.featureKeys, palette, width),
    },
    {
      title: 'Burst features',
      caption: "Each dot is a subject's rate or median.",
      draw: groupBoxes(result, [
        ['Bursts a minute', ({ perMinute }) => perMinute],
        ...result.featureKeys.map(
          (key, index) =>
            [featureTitle(key), ({ medians }: { medians: number[] }) => medians[index]] as const,
        ),
      ]),
    },
    {
      title: 'Spindles',
      caption: "Each dot is a subject's rate or mean.",
      draw: groupBoxes(
        result,
        SPINDLE_KEYS.map((key) => [SPINDLE_MEASURES[key], ({ spindles }) => spindles[key]]),
      ),
    },
  ];
}
