/** The pictures of a cohort's result, for the window and for its PDF. */
import { featureTitle, SPINDLE_KEYS, SPINDLE_MEASURES } from '../../../core/cohorts/bursts.ts';
import type { CohortResult, ResultOfCohort } from '../../../core/cohorts/cohort.ts';
import { byGroup } from '../../../core/cohorts/method.ts';
import { LIKENESS_KEYS, LIKENESSES } from '../../../core/cohorts/networks.ts';
import { GRAPH_METRIC_KEYS, GRAPH_METRICS } from '../../../core/networks/standard-networks.ts';
import { MEASURE_NAMES, MEASURES } from '../../../core/networks/measures.ts';
import { centroidsFigure } from '../../bursts/figures/centroids.ts';
import { byAgeFigure } from '../../networks/figures/by-age.ts';
import { linkHeads } from '../../networks/figures/link-head.ts';
import { alphaPanels } from './alpha-panels.ts';
import { boxPlotsFigure, groupColour } from './box-plots.ts';
import { detectionPanels } from './detection-panels.ts';
import { groupBoxes, type Panel } from './panel.ts';
import { sharesFigure, subjectClusterMap } from './shares.ts';

export function cohortPanels(result: CohortResult): Panel[] {
  switch (result.analysis) {
    case 'alpha':
      return alphaPanels(result);
    case 'networks':
      return networkPanels(result);
    case 'bursts':
      return burstPanels(result);
    case 'gpfa':
    case 'spikes':
      return detectionPanels(result);
  }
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
        ...agePanels(result, index),
      ];
    }),
    {
      title: 'Similarity of networks',
      caption:
        "The network (by cross-correlation) of the first half of each subject's EEG, against the second half of their own and of others'. 1 is identical.",
      draw: (palette, width) => boxPlotsFigure(similarities, Object.values(LIKENESSES), palette, width),
    },
  ];
}

function agePanels({ subjects, groups }: ResultOfCohort<'networks'>, index: number): Panel[] {
  const aged = subjects.flatMap(({ ageYears, ...subject }) =>
    typeof ageYears === 'number' ? [{ ...subject, ageYears }] : [],
  );
  if (new Set(aged.map(({ ageYears }) => ageYears)).size < 2) return [];
  const [measure, names] = [MEASURE_NAMES[index], groups.map(({ name }) => name)];
  const draw: Panel['draw'] = (palette, width) => {
    const sets = byGroup(aged, names).map((own, at) => ({
      name: names[at],
      colour: groupColour(palette, at),
      subjects: own,
    }));
    return byAgeFigure(sets, index, palette, width);
  };
  return [{ title: `By age: ${MEASURES[measure].title}`, caption: 'Each dot is a subject.', measure, draw }];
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
      caption:
        'Groups of like bursts from all subjects (k-means), each measure against its usual spread (z-scores).',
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
