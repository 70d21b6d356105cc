/** Functional networks between groups (Hu 2023, chapters 2 and 3). */
import { z } from 'zod';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import { type Connectivity, matrixOf, nodePairs } from '../networks/links.ts';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../networks/measures.ts';
import { commonParameters, graphParameters, stateParameter } from '../networks/parameters.ts';
import {
  GRAPH_METRIC_KEYS,
  GRAPH_METRICS,
  type GraphMetrics,
  type StandardNetworks,
  standardNetworks,
} from '../networks/standard-networks.ts';
import { networkSimilarity, type Similarity } from '../networks/similarity.ts';
import { oneWayAnova } from '../stats/anova.ts';
import { mean } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { groupingParameters, referenceGroupParameter } from './groups.ts';
import { byGroup, type GroupComparison, defineCohortMethod, type Measured, type Subject } from './method.ts';
import { corrected, finiteOnly, highest, pairedTests, pairwise, type TestRow } from './tests.ts';

export const LIKENESSES = {
  self: 'Within subject',
  group: 'Within group',
  others: 'Between groups',
} as const;
export type Likeness = keyof typeof LIKENESSES;
export const LIKENESS_KEYS = Object.keys(LIKENESSES) as Likeness[];

export interface NetworkComparison extends GroupComparison {
  /** `metrics` is in the order of `MEASURE_NAMES`. */
  subjects: (Subject & {
    metrics: GraphMetrics[];
    similarity: Record<Likeness, Similarity>;
    /** These two are absent before version 3. */
    electrodes?: string[];
    rateHz?: number;
  })[];
  meanNetworks: (Connectivity & { group: string; measure: MeasureName })[];
}

/** Each subject is compared with this many others at most, which keeps the work in proportion to the cohort. */
const MOST_PARTNERS = 20;

const measuring = { state: stateParameter, ...graphParameters, ...commonParameters };

export default defineCohortMethod({
  title: 'Functional networks',
  version: 3,
  parameters: z.object({ ...groupingParameters, referenceGroup: referenceGroupParameter, ...measuring }),
  measuredWith: Object.keys(measuring),

  measure: (recording, events, settings, context) =>
    standardNetworks({ recording, events }, settings, context),

  compare(measured, groups): NetworkComparison {
    const subjects = measured.map(({ measure, ...subject }, index) => ({
      ...subject,
      metrics: measure.networks.map(({ metrics }) => metrics),
      electrodes: measure.networks[0].electrodes,
      rateHz: measure.rateHz,
      similarity: similarityOf(measured[index], measured),
    }));
    return {
      subjects,
      meanNetworks: byGroup(measured, groups).flatMap((members, group) =>
        MEASURE_NAMES.map((measure, index) => ({
          group: groups[group],
          measure,
          ...meanNetwork(members.map((member) => member.measure.networks[index])),
        })),
      ),
      tests: [...groupTests(subjects, groups), ...methodTests(subjects), ...similarityTests(subjects)],
      warnings: unlikenessWarnings(measured.map(({ measure }) => measure)),
    };
  },
});

function unlikenessWarnings(measures: readonly StandardNetworks[]): string[] {
  const rangeOf = (values: number[]): string | null =>
    new Set(values).size > 1 ? `${Math.min(...values)} to ${Math.max(...values)}` : null;
  const sizes = rangeOf(measures.map(({ networks }) => networks[0].electrodes.length));
  const rates = rangeOf(measures.map(({ rateHz }) => Math.round(rateHz)));
  return [
    sizes && `The subjects have from ${sizes} usable electrodes, and graph measures depend on their number.`,
    rates &&
      `Links were measured at ${rates} Hz, and cross-correlation depends on the sampling rate. If the groups differ in it, so may their networks.`,
  ].filter((warning) => warning !== null);
}

/** Each link's mean over the subjects that have both of its electrodes. */
function meanNetwork(networks: readonly Connectivity[]): Connectivity {
  const electrodes = STANDARD_19.filter((name) =>
    networks.some((network) => network.electrodes.includes(name)),
  );
  const places = networks.map((network) => electrodes.map((name) => network.electrodes.indexOf(name)));
  const links = nodePairs(electrodes.length).map(
    ([from, to]) =>
      mean(
        finiteOnly(networks.map(({ matrix }, index) => matrix[places[index][from]]?.[places[index][to]])),
      ) || 0,
  );
  return { electrodes, matrix: matrixOf(links, electrodes.length) };
}

/** One's first half against second halves throughout, so that all three figures rest on equal amounts of EEG. */
function similarityOf(
  own: Measured<StandardNetworks>,
  all: readonly Measured<StandardNetworks>[],
): Record<Likeness, Similarity> {
  const against = (partners: readonly Measured<StandardNetworks>[]): Similarity => {
    const pairs = spreadOut(partners, MOST_PARTNERS).map(({ measure }) =>
      networkSimilarity(own.measure.halves[0], measure.halves[1]),
    );
    return {
      correlation: mean(finiteOnly(pairs.map(({ correlation }) => correlation))),
      rged: mean(finiteOnly(pairs.map(({ rged }) => rged))),
    };
  };
  const others = all.filter(({ person }) => person !== own.person);
  return {
    self: against([own]),
    group: against(others.filter(({ group }) => group === own.group)),
    others: against(others.filter(({ group }) => group !== own.group)),
  };
}

function groupTests(subjects: NetworkComparison['subjects'], groups: readonly string[]): TestRow[] {
  const questions = MEASURE_NAMES.flatMap((name, index) =>
    GRAPH_METRIC_KEYS.map((metric) => ({
      measure: `${GRAPH_METRICS[metric]}, ${MEASURES[name].title}`,
      samples: byGroup(subjects, groups).map((members) =>
        finiteOnly(members.map(({ metrics }) => metrics[index][metric])),
      ),
    })),
  );
  const overall = questions.map(({ measure, samples }) => {
    const { statistic, p } = oneWayAnova(samples);
    return {
      measure,
      between: [...groups],
      test: 'ANOVA F',
      unit: 'subjects',
      sizes: samples.map(({ length }) => length),
      higher: highest(groups, samples.map(mean)),
      statistic,
      p,
    };
  });
  const pairs = (groups.length > 2 ? questions : []).flatMap(({ measure, samples }) =>
    pairwise({ measure, test: 'Pairwise F', unit: 'subjects' }, groups, samples, (a, b) => ({
      ...oneWayAnova([a, b]),
      lead: mean(a) - mean(b),
    })),
  );
  return [...corrected(overall), ...corrected(pairs)];
}

function methodTests(subjects: NetworkComparison['subjects']): TestRow[] {
  const names = MEASURE_NAMES.map((name) => MEASURES[name].title);
  return corrected(
    GRAPH_METRIC_KEYS.flatMap((metric) =>
      pairedTests(
        GRAPH_METRICS[metric],
        names,
        names.map((_, index) => subjects.map(({ metrics }) => metrics[index][metric])),
      ),
    ),
  );
}

function similarityTests(subjects: NetworkComparison['subjects']): TestRow[] {
  const likenesses = LIKENESS_KEYS.filter((key) =>
    subjects.some(({ similarity }) => Number.isFinite(similarity[key].rged)),
  );
  return corrected(
    (['correlation', 'rged'] as const).flatMap((kind) =>
      pairedTests(
        `Similarity (${kind === 'rged' ? 'rGED' : kind})`,
        likenesses.map((key) => LIKENESSES[key]),
        likenesses.map((key) => subjects.map(({ similarity }) => similarity[key][kind])),
      ),
    ),
  );
}
