/** What a cohort's result holds besides its tests, as tables. */
import { FEATURE_SET_TITLES, FEATURE_SETS, featureNames } from '../../core/alpha/features.ts';
import { featureTitle, SPINDLE_KEYS, SPINDLE_MEASURES } from '../../core/cohorts/bursts.ts';
import type { CohortResult, ResultOfCohort } from '../../core/cohorts/cohort.ts';
import { LIKENESS_KEYS, LIKENESSES } from '../../core/cohorts/networks.ts';
import { nodePairs } from '../../core/networks/links.ts';
import { MEASURE_NAMES, MEASURES } from '../../core/networks/measures.ts';
import { GRAPH_METRIC_KEYS, GRAPH_METRICS } from '../../core/networks/standard-networks.ts';
import { detectionTables } from './detection-tables.ts';
import type { DataTable } from './table.ts';

const METRICS = { auc: 'AUC', precision: 'Precision', recall: 'Recall', f1: 'F1' };

export function groupsText({ groups }: CohortResult): string {
  return groups.map(({ name, subjects }) => `${name} (${subjects})`).join(', ');
}

/** `summary` is worth printing; `details` has a row for each subject, link or category. */
export function resultTables(result: CohortResult): { summary: DataTable[]; details: DataTable[] } {
  switch (result.analysis) {
    case 'alpha':
      return alphaTables(result);
    case 'networks':
      return networkTables(result);
    case 'bursts':
      return burstTables(result);
    case 'gpfa':
    case 'spikes':
      return detectionTables(result);
  }
}

export function failedTable({ failed }: CohortResult): DataTable {
  return {
    name: 'failed',
    title: 'Left out',
    columns: ['Recording', 'File', 'Why'],
    rows: failed.map(({ name, file, reason }) => [name, file, reason]),
  };
}

function alphaTables({
  classification,
  subjects,
  distances,
  referenceGroup,
  parameters,
  derivations,
  leftOutAreas = [],
}: ResultOfCohort<'alpha'>): ReturnType<typeof resultTables> {
  const metrics = Object.keys(METRICS) as (keyof typeof METRICS)[];
  return {
    summary: [
      {
        name: 'classification',
        title: 'Classification',
        columns: [
          'Features',
          'Lower scores call',
          'Against',
          ...metrics.flatMap((metric) => [METRICS[metric], `${METRICS[metric]} SD`]),
        ],
        rows: classification.map((row) => [
          FEATURE_SET_TITLES[row.featureSet],
          row.positive,
          row.negative,
          ...metrics.flatMap((metric) => [row[metric], row.sd[metric]]),
        ]),
        note: `Mean and SD over ${parameters.splits} splits, each with two thirds of ${referenceGroup} as the reference. The convex-hull threshold is chosen on the test subjects, as in the paper, so precision, recall and F1 are optimistic.`,
      },
      {
        name: 'left-out',
        title: 'Classification with each person left out',
        columns: ['Features', 'Lower scores call', 'Against', 'AUC', '95% interval from', 'To'],
        rows: leftOutAreas.map(({ featureSet, positive, negative, auc, interval }) => [
          FEATURE_SET_TITLES[featureSet],
          positive,
          negative,
          auc,
          ...(interval ?? [null, null]),
        ]),
        note: `Everyone is scored against all of ${referenceGroup} but themselves. The interval is DeLong's. Whatever else differs between the groups, such as age, equipment or the day of recording, is part of the AUC.`,
      },
    ],
    details: [
      {
        name: 'subjects',
        title: 'Scores of each subject',
        columns: [
          'Subject',
          'Group',
          'Windows',
          ...FEATURE_SETS.map((set) => FEATURE_SET_TITLES[set]),
          'All regions, eyes open',
          'Left-right index',
          'Blinks a minute, eyes open',
          'Blinks a minute, eyes closed',
        ],
        rows: subjects.map(({ name, group, windows, scores, openScores, alphaIndex, blinksPerMinute }) => [
          name,
          group,
          windows,
          ...FEATURE_SETS.map((set) => scores[set]),
          ...[openScores?.all, alphaIndex, blinksPerMinute?.open, blinksPerMinute?.closed].map(
            (value) => value ?? null,
          ),
        ]),
      },
      {
        name: 'distances',
        title: 'Wasserstein distances',
        columns: ['Feature', ...distances.map(({ between }) => between.join(' and '))],
        rows: featureNames(derivations).map((name, feature) => [
          name,
          ...distances.map(({ values }) => values[feature]),
        ]),
      },
    ],
  };
}

function networkTables({
  subjects,
  meanNetworks,
}: ResultOfCohort<'networks'>): ReturnType<typeof resultTables> {
  return {
    summary: [],
    details: [
      {
        name: 'subjects',
        title: 'Graph measures of each subject',
        columns: ['Subject', 'Group', 'Method', ...Object.values(GRAPH_METRICS)],
        rows: subjects.flatMap(({ name, group, metrics }) =>
          MEASURE_NAMES.map((measure, index) => [
            name,
            group,
            MEASURES[measure].title,
            ...GRAPH_METRIC_KEYS.map((key) => metrics[index][key]),
          ]),
        ),
      },
      {
        name: 'similarity',
        title: 'Similarity',
        columns: [
          'Subject',
          'Group',
          ...LIKENESS_KEYS.flatMap((key) => [`${LIKENESSES[key]}, r`, `${LIKENESSES[key]}, rGED`]),
        ],
        rows: subjects.map(({ name, group, similarity }) => [
          name,
          group,
          ...LIKENESS_KEYS.flatMap((key) => [similarity[key].correlation, similarity[key].rged]),
        ]),
      },
      {
        name: 'mean-networks',
        title: 'Links of the mean networks',
        columns: ['Group', 'Method', 'From', 'To', 'Share of epochs'],
        rows: meanNetworks.flatMap(({ group, measure, electrodes, matrix }) =>
          nodePairs(electrodes.length).map(([from, to]) => [
            group,
            MEASURES[measure].title,
            electrodes[from],
            electrodes[to],
            matrix[from][to],
          ]),
        ),
      },
    ],
  };
}

function burstTables({
  subjects,
  groups,
  clusters,
  featureKeys,
  byCluster,
  byCategory,
}: ResultOfCohort<'bursts'>): ReturnType<typeof resultTables> {
  const shareColumns = groups.map(({ name }) => `Share in ${name}`);
  return {
    summary: [],
    details: [
      {
        name: 'clusters',
        title: 'Clusters',
        columns: ['Cluster', 'Bursts', ...shareColumns, ...featureKeys.map(featureTitle)],
        rows: clusters.map(({ count, means }, index) => [
          index + 1,
          count,
          ...byCluster.shares.map((shares) => shares[index]),
          ...means,
        ]),
      },
      {
        name: 'categories',
        title: 'Categories',
        columns: ['Category', ...shareColumns],
        rows: byCategory.names.map((name, index) => [
          name,
          ...byCategory.shares.map((shares) => shares[index]),
        ]),
      },
      {
        name: 'subjects',
        title: 'Medians and spindles of each subject',
        columns: [
          'Subject',
          'Group',
          'Bursts a minute',
          ...featureKeys.map(featureTitle),
          ...Object.values(SPINDLE_MEASURES),
        ],
        rows: subjects.map(({ name, group, perMinute, medians, spindles }) => [
          name,
          group,
          perMinute,
          ...medians,
          ...SPINDLE_KEYS.map((key) => spindles[key]),
        ]),
      },
      {
        name: 'cluster-counts',
        title: 'Bursts of each subject by cluster',
        columns: ['Subject', 'Group', ...byCluster.names],
        rows: subjects.map(({ name, group }, index) => [name, group, ...byCluster.counts[index]]),
      },
    ],
  };
}
