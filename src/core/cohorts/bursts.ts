/** Time-frequency bursts and spindles between groups (Hu 2023, chapter 5). */
import { z } from 'zod';
import burstsAnalysis from '../bursts/bursts.analysis.ts';
import { categoryOf, mediansOf, THESIS_MEDIANS } from '../bursts/categories.ts';
import { type BurstCluster, clusterBursts } from '../bursts/clusters.ts';
import {
  FEATURE_SETS,
  type FeatureKey,
  featureOf,
  FEATURES,
  type MeasuredBurst,
} from '../bursts/features.ts';
import spindlesAnalysis, { type SpindleMeasures } from '../spindles/spindles.analysis.ts';
import { LABELS, type Span, subtractSpans } from '../eeg/events.ts';
import { stateSpans } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { mean, median, sum } from '../stats/descriptive.ts';
import { permutationTests, sharePermutationTest } from '../stats/permutation.ts';
import { Random } from '../stats/random.ts';
import { pairsOf, spreadOut } from '../stats/sampling.ts';
import { groupingParameters, testUnitParameter } from './groups.ts';
import { byGroup, type GroupComparison, defineCohortMethod, type Measured, type Subject } from './method.ts';
import { corrected, finiteOnly, highest, rankSums, type TestRow } from './tests.ts';

export const SPINDLE_MEASURES = {
  perMinute: 'Spindles a minute',
  lengthSeconds: 'Spindle length (s)',
  spread: 'Spindle spread',
  peakHz: 'Spindle frequency (Hz)',
  amplitudeUv: 'Spindle amplitude (µV)',
} as const;
export const SPINDLE_KEYS = Object.keys(SPINDLE_MEASURES) as (keyof typeof SPINDLE_MEASURES)[];

interface SubjectBursts {
  bursts: MeasuredBurst[];
  perMinute: number;
  inSleep: boolean;
  segments: readonly Span[];
  spindles: SpindleMeasures;
}

export interface BurstSubject extends Subject, Omit<SubjectBursts, 'bursts'> {
  /** One entry for each burst pooled. Clusters count from 1. */
  events: { onsets: Float64Array; durations: Float32Array; clusters: Int32Array };
  /** In the order of `featureKeys`; NaN without bursts. */
  medians: number[];
}

/** How a subject's bursts divide among the clusters, or among the categories. */
export interface Division {
  names: string[];
  /** For each subject, the number of bursts of each name. */
  counts: number[][];
  /** For each group, its subjects' mean share of each name. */
  shares: number[][];
}

export interface BurstComparison extends GroupComparison {
  subjects: BurstSubject[];
  featureKeys: FeatureKey[];
  clusters: (BurstCluster & { example: { member: number; onset: number } })[];
  byCluster: Division;
  byCategory: Division;
}

const { features, clusters, medians, ...finding } = burstsAnalysis.parameters.shape;

const measuring = {
  state: z.enum(['sleep', 'any']).default('sleep').meta({
    title: 'Search in',
    description: 'With "sleep", only stretches marked as sleep are searched, where a recording has any.',
  }),
  ...finding,
  mostBursts: z.int().min(50).max(5000).default(500).meta({
    title: 'Most bursts a subject',
    description: 'From a long recording, this many are pooled, evenly spread.',
  }),
};

const parameters = z.object({
  ...groupingParameters,
  testUnit: testUnitParameter,
  shuffles: z
    .int()
    .min(100)
    .max(100_000)
    .default(10_000)
    .meta({ title: 'Trials of chance', description: 'Permutations of the subjects between the groups.' }),
  features,
  clusters,
  medians,
  ...measuring,
});
type Settings = z.output<typeof parameters>;

export default defineCohortMethod({
  title: 'Bursts and spindles',
  version: 1,
  parameters,
  measuredWith: Object.keys(measuring),

  async measure(recording, marks, settings, context): Promise<SubjectBursts> {
    const { segments, durationSeconds } = recording;
    const sleep = settings.state === 'sleep' ? stateSpans(marks, 'sleep', durationSeconds) : [];
    const outside = sleep.length > 0 ? subtractSpans(segments, sleep) : [];
    const input = { events: [...marks, ...outside.map((span) => ({ ...span, label: LABELS.artefact }))] };
    const found = await burstsAnalysis.run(
      { recording, parameters: { ...settings, clusters: 1 }, input },
      context,
    );
    const spindleSettings = spindlesAnalysis.parameters.parse({ state: settings.state });
    const spindles = await spindlesAnalysis.run({ recording, parameters: spindleSettings, input }, context);
    return {
      bursts: spreadOut(found.events, settings.mostBursts).map((burst) => ({
        onset: burst.onset,
        duration: burst.duration,
        label: burst.label,
        features: burst.features,
        meanPower: burst.meanPower,
      })),
      perMinute: (60 * found.events.length) / found.analysedSeconds,
      inSleep: sleep.length > 0,
      segments,
      spindles: spindles.measures,
    };
  },

  compare(measured, groups, settings, seed): BurstComparison {
    const pool = measured.flatMap(({ measure }) => measure.bursts);
    if (pool.length === 0)
      throw new InputError(
        'No subject has a burst. Lower the threshold, or set it by the share of values above it.',
      );
    const members = measured.flatMap(({ member, measure }) => measure.bursts.map(() => member));
    const featureKeys = FEATURE_SETS[settings.features];
    const partition = clusterBursts(pool, featureKeys, settings.clusters, new Random(seed));
    const subjects = subjectsOf(measured, partition.numbers, featureKeys);

    const clusterName = (number: number): string => `Cluster ${number}`;
    const splitAt = settings.medians === 'own' ? mediansOf(pool) : THESIS_MEDIANS;
    const byCluster = divide(
      subjects,
      groups,
      subjects.map(({ events }) => Array.from(events.clusters, clusterName)),
    );
    const byCategory = divide(
      subjects,
      groups,
      measured.map(({ measure }) => measure.bursts.map((burst) => categoryOf(burst.features, splitAt))),
    );
    const asleep = subjects.filter(({ inSleep }) => inSleep).length;
    return {
      subjects,
      featureKeys,
      clusters: partition.clusters.map((cluster) => ({
        ...cluster,
        example: { member: members[cluster.typical], onset: pool[cluster.typical].onset },
      })),
      byCluster,
      byCategory,
      tests: [
        ...[byCluster, byCategory].flatMap((division) =>
          shareTests(division, subjects, groups, settings, seed),
        ),
        ...featureTests(byGroup(measured, groups), groups, settings),
        ...spindleTests(byGroup(subjects, groups), groups),
      ],
      warnings:
        asleep > 0 && asleep < subjects.length
          ? [
              `Only ${asleep} of ${subjects.length} recordings have marked sleep; the others were searched whole, so states may differ.`,
            ]
          : [],
    };
  },
});

function subjectsOf(
  measured: readonly Measured<SubjectBursts>[],
  numbers: Int32Array,
  keys: readonly FeatureKey[],
): BurstSubject[] {
  let next = 0;
  return measured.map(({ measure: { bursts, ...measure }, ...subject }) => ({
    ...subject,
    ...measure,
    events: {
      onsets: Float64Array.from(bursts, ({ onset }) => onset),
      durations: Float32Array.from(bursts, ({ duration }) => duration),
      clusters: numbers.slice(next, (next += bursts.length)),
    },
    medians: keys.map((key) => median(bursts.map((burst) => featureOf(burst, key)))),
  }));
}

/** A subject without bursts has none of any kind. */
export function sharesOf(counts: readonly number[]): number[] {
  const total = sum(counts);
  return counts.map((count) => count / total || 0);
}

/** `kinds` names each burst of each subject. */
function divide(
  subjects: readonly Subject[],
  groups: readonly string[],
  kinds: readonly string[][],
): Division {
  const names = [...new Set(kinds.flat())].sort(new Intl.Collator('en', { numeric: true }).compare);
  const counts = kinds.map((own) => {
    const found = Map.groupBy(own, (name) => name);
    return names.map((name) => found.get(name)?.length ?? 0);
  });
  const shares = groups.map((group) => {
    const rows = counts.filter((_, index) => subjects[index].group === group).map(sharesOf);
    return names.map((_, column) => mean(rows.map((row) => row[column])));
  });
  return { names, counts, shares };
}

/** The statistic is the second group's share less the first's. */
function shareTests(
  { names, counts }: Division,
  subjects: readonly Subject[],
  groups: readonly string[],
  { testUnit, shuffles }: Settings,
  seed: number,
): TestRow[] {
  return corrected(
    pairsOf(groups).flatMap((between, pair) => {
      const [first, second] = between.map((group) =>
        counts.filter((_, index) => subjects[index].group === group),
      );
      const sizes = [first, second].map((rows) => (testUnit === 'subjects' ? rows.length : sum(rows.flat())));
      const hits = (rows: number[][], column: number): number => sum(rows.map((row) => row[column]));
      const results =
        testUnit === 'subjects'
          ? permutationTests(first.map(sharesOf), second.map(sharesOf), shuffles, new Random(seed, pair + 1))
          : names.map((_, column) =>
              sharePermutationTest(hits(first, column), sizes[0], hits(second, column), sizes[1]),
            );
      return results.map((result, column) => ({
        measure: names[column],
        between,
        test: 'Permutation, share',
        unit: testUnit,
        sizes,
        higher: highest(between, [0, result.statistic]),
        ...result,
      }));
    }),
  );
}

export function featureTitle(key: FeatureKey): string {
  const { title, unit } = FEATURES[key];
  return unit ? `${title} (${unit})` : title;
}

function featureTests(
  members: readonly Measured<SubjectBursts>[][],
  groups: readonly string[],
  { features: set, testUnit }: Settings,
): TestRow[] {
  const sampleOf = (key: FeatureKey, { measure }: Measured<SubjectBursts>): number[] => {
    const values = measure.bursts.map((burst) => featureOf(burst, key));
    return testUnit === 'subjects' ? finiteOnly([median(values)]) : values;
  };
  return corrected([
    ...rankSums(
      'Bursts a minute',
      'subjects',
      groups,
      members.map((group) => group.map(({ measure }) => measure.perMinute)),
    ),
    ...FEATURE_SETS[set].flatMap((key) =>
      rankSums(
        featureTitle(key),
        testUnit,
        groups,
        members.map((group) => group.flatMap((subject) => sampleOf(key, subject))),
      ),
    ),
  ]);
}

function spindleTests(members: readonly BurstSubject[][], groups: readonly string[]): TestRow[] {
  return corrected(
    SPINDLE_KEYS.flatMap((key) =>
      rankSums(
        SPINDLE_MEASURES[key],
        'subjects',
        groups,
        members.map((group) => finiteOnly(group.map(({ spindles }) => spindles[key]))),
      ),
    ),
  );
}
