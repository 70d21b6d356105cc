/** Functional networks between groups (Hu 2023, chapters 2 and 3). */
import { z } from 'zod';
import { picked } from '../eeg/derived.ts';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import type { Recording } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { nullThresholds, significantLinks } from '../networks/connectivity.ts';
import { cleanEeg, cleanInState, shortfall } from '../networks/epochs.ts';
import { graphMeasures } from '../networks/graph.ts';
import { type Connectivity, matrixOf, nodePairs, strengthOf } from '../networks/links.ts';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../networks/measures.ts';
import { drawEpochs } from '../networks/network.ts';
import { commonParameters, graphParameters, stateParameter } from '../networks/parameters.ts';
import { shapeOf } from '../networks/signals.ts';
import { networkSimilarity, type Similarity } from '../networks/similarity.ts';
import { oneWayAnova } from '../stats/anova.ts';
import { mean } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { groupingParameters } from './groups.ts';
import { byGroup, type Comparison, defineCohortMethod, type Measured, type Subject } from './method.ts';
import { corrected, finiteOnly, highest, pairedTests, pairwise, type TestRow } from './tests.ts';

export const GRAPH_METRICS = {
  strength: 'Strength',
  clustering: 'Clustering',
  pathLength: 'Path length',
  smallWorld: 'Small-world index',
} as const;
export type GraphMetric = keyof typeof GRAPH_METRICS;
export const GRAPH_METRIC_KEYS = Object.keys(GRAPH_METRICS) as GraphMetric[];

export const LIKENESSES = {
  self: 'Within subject',
  group: 'Within group',
  others: 'Between groups',
} as const;
export type Likeness = keyof typeof LIKENESSES;
export const LIKENESS_KEYS = Object.keys(LIKENESSES) as Likeness[];

type Metrics = Record<GraphMetric, number | null>;

interface SubjectNetworks {
  /** In the order of `MEASURE_NAMES`. */
  networks: (Connectivity & { metrics: Metrics })[];
  /** Cross-correlation in the first and in the second half of its epochs. */
  halves: Connectivity[];
}

export interface NetworkComparison extends Comparison {
  /** `metrics` is in the order of `MEASURE_NAMES`. */
  subjects: (Subject & { metrics: Metrics[]; similarity: Record<Likeness, Similarity> })[];
  meanNetworks: (Connectivity & { group: string; measure: MeasureName })[];
}

/** Each subject is compared with this many others at most, which keeps the work in proportion to the cohort. */
const MOST_PARTNERS = 20;

const measuring = { state: stateParameter, ...graphParameters, ...commonParameters };

export default defineCohortMethod({
  title: 'Functional networks',
  version: 2,
  parameters: z.object({ ...groupingParameters, ...measuring }),
  measuredWith: Object.keys(measuring),

  async measure(recording, events, settings, context): Promise<SubjectNetworks> {
    const { state, artefactSd, leastSeconds } = settings;
    const prepared = await cleanEeg(standardElectrodes(recording), events, context, {
      thresholdSd: artefactSd,
    });
    const spans = cleanInState(prepared, events, state);
    const missing = shortfall(spans, shapeOf(prepared.eeg, 'cc'), state, leastSeconds);
    if (missing) throw new InputError(missing);
    const halves: Connectivity[] = [];
    const networks: SubjectNetworks['networks'] = [];
    const { electrodes } = prepared;
    for (const measure of MEASURE_NAMES) {
      const { shape, starts } = drawEpochs(prepared, measure, spans, settings, context.seed);
      const thresholds = await nullThresholds(
        prepared.recording,
        shape,
        starts,
        settings.permutations,
        context,
      );
      const matrixOver = (epochs: number[]): Promise<number[][]> =>
        significantLinks(prepared.recording, shape, epochs, thresholds, context).then(({ matrix }) => matrix);
      const matrix = await matrixOver(starts);
      const { clustering, pathLength, smallWorld } = graphMeasures(matrix, settings.density, context.seed);
      networks.push({
        electrodes,
        matrix,
        metrics: { strength: strengthOf(matrix), clustering, pathLength, smallWorld },
      });
      if (measure !== 'cc') continue;
      for (const half of [starts.slice(0, starts.length / 2), starts.slice(starts.length / 2)]) {
        halves.push({ electrodes, matrix: await matrixOver(half) });
      }
    }
    return { networks, halves };
  },

  compare(measured, groups): NetworkComparison {
    const subjects = measured.map(({ measure, ...subject }, index) => ({
      ...subject,
      metrics: measure.networks.map(({ metrics }) => metrics),
      similarity: similarityOf(measured[index], measured),
    }));
    const sizes = new Set(measured.map(({ measure }) => measure.networks[0].electrodes.length));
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
      warnings:
        sizes.size > 1
          ? [
              `The subjects have from ${Math.min(...sizes)} to ${Math.max(...sizes)} usable electrodes, and graph measures depend on their number.`,
            ]
          : [],
    };
  },
});

/** Graph measures depend on the number of nodes, so denser caps are cut to the 10-20 system. */
function standardElectrodes(recording: Recording): Recording {
  const standard = scalpChannels(recording.channels).filter((index) =>
    STANDARD_19.includes(recording.channels[index].electrode ?? ''),
  );
  if (standard.length === 0)
    throw new InputError(
      'This recording names none of the 10-20 electrodes, so its network cannot be compared with others.',
    );
  return picked(recording, standard);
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
  own: Measured<SubjectNetworks>,
  all: readonly Measured<SubjectNetworks>[],
): Record<Likeness, Similarity> {
  const against = (partners: readonly Measured<SubjectNetworks>[]): Similarity => {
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
