import type { ResultOfCohort } from '../../core/cohorts/cohort.ts';
import { DETECTION_MEASURES, measuresIn, PROFILE_LEVELS } from '../../core/cohorts/detections.ts';
import { byGroup } from '../../core/cohorts/method.ts';
import { finiteOnly } from '../../core/cohorts/tests.ts';
import { quantile } from '../../core/stats/descriptive.ts';
import type { DataTable } from './table.ts';

export function detectionTables({
  subjects,
  groups,
  analysis,
}: ResultOfCohort<'gpfa' | 'spikes'>): Record<'summary' | 'details', DataTable[]> {
  const keys = measuresIn({ subjects });
  const names = groups.map(({ name }) => name);
  const byGroups: DataTable = {
    name: 'groups',
    title: 'By group',
    columns: ['Measure', 'Group', 'Subjects', 'Median', 'Lower quartile', 'Upper quartile'],
    rows: keys.flatMap((key) =>
      byGroup(subjects, names).flatMap((members, group) => {
        const values = finiteOnly(members.map((member) => member[key]));
        const quartiles = [0.5, 0.25, 0.75].map((share) => quantile(values, share));
        return values.length > 0
          ? [[DETECTION_MEASURES[key], names[group], values.length, ...quartiles]]
          : [];
      }),
    ),
    note: 'Rates are counted over the EEG that could be searched.',
  };
  const maps: DataTable = {
    name: 'maps',
    title: 'Marked against detected fMRI maps',
    columns: ['Subject', 'Group', 'Marked', 'Detected', 'Correlation', 'After thresholding'],
    rows: subjects.flatMap(({ name, group, maps: own = [] }) =>
      own.map(({ between, correlation, thresholdedCorrelation }) => [
        name,
        group,
        ...between,
        correlation,
        thresholdedCorrelation,
      ]),
    ),
    note: 'F maps, over the voxels that both hold.',
  };
  const bandColumns =
    analysis === 'gpfa' ? ['Low band to (Hz)', 'High band from (Hz)', 'High band to (Hz)'] : [];
  const each: DataTable = {
    name: 'subjects',
    title: 'Events of each subject',
    columns: [
      'Subject',
      'Group',
      'Minutes searched',
      'Events',
      'Marks',
      'Not marked',
      ...keys.map((key) => DETECTION_MEASURES[key]),
      'Largest at',
      ...bandColumns,
    ],
    rows: subjects.map((subject) => {
      const { name, group, searchedSeconds, count, marks, others, largestAt, bands } = subject;
      const edges = [bands?.[0].highHz, bands?.[1].lowHz, bands?.[1].highHz];
      return [
        name,
        group,
        searchedSeconds / 60,
        count,
        marks,
        others,
        ...keys.map((key) => subject[key]),
        largestAt,
        ...bandColumns.map((_, edge) => edges[edge] ?? null),
      ];
    }),
  };
  const profiles: DataTable = {
    name: 'profiles',
    title: 'Detection profiles',
    columns: [
      'Subject',
      'Share of marks found',
      ...PROFILE_LEVELS.map((level) => `${Math.round(100 * level)}%`),
    ],
    rows: subjects.flatMap(({ name, profiles: own }) =>
      own.map(({ rule, shares }) => [name, rule, ...shares]),
    ),
  };
  return { summary: [byGroups, maps], details: [each, profiles] };
}
