/** Alpha normality between groups (Varatharajah 2021). */
import { z } from 'zod';
import { backgroundParameters, measureBackground } from '../alpha/background.ts';
import {
  type AlphaProfile,
  byFeatureSet,
  FEATURE_SET_TITLES,
  FEATURE_SETS,
  featureColumn,
  FEATURES,
  type FeatureSet,
} from '../alpha/features.ts';
import { pooled, windowProbabilities } from '../alpha/probability.ts';
import { InputError } from '../errors.ts';
import { quoted } from '../formats/text.ts';
import { pairsOf, tukeyHsd } from '../stats/anova.ts';
import { mean } from '../stats/descriptive.ts';
import { wassersteinDistance } from '../stats/wasserstein.ts';
import { type AlphaSubject, type Classification, classify, peopleOf } from './alpha-splits.ts';
import { groupingParameters, type TestUnit, testUnitParameter } from './groups.ts';
import { byGroup, type Comparison, defineCohortMethod, type Subject } from './method.ts';
import { corrected, highest, rankSums, type TestRow } from './tests.ts';

export interface AlphaComparison extends Comparison {
  referenceGroup: string;
  /** Each against the whole reference group, less themselves. */
  subjects: (Subject & { windows: number; scores: Record<FeatureSet, number> })[];
  classification: Classification[];
  /** For each pair of groups, the Wasserstein distance of each of `FEATURES`. */
  distances: { between: string[]; values: number[] }[];
}

type Scored = AlphaSubject & { byWindow: Record<FeatureSet, number[]> };

/** Two for a split's reference and one to test. */
const FEWEST_REFERENCE_PEOPLE = 3;

export const measuringParameters = backgroundParameters.pick({
  eyes: true,
  mostWindows: true,
  rejectElectrodes: true,
  ica: true,
});

const parameters = z.object({
  ...groupingParameters,
  referenceGroup: z.string().trim().optional().meta({
    title: 'Reference group',
    description: 'By default the group named like "control" or "healthy", or else the first by name.',
  }),
  splits: z.int().min(2).max(200).default(10).meta({
    title: 'Random splits',
    description: 'Each builds a reference from two thirds of the reference group and tests everyone else.',
  }),
  testUnit: testUnitParameter,
  ...measuringParameters.shape,
});

export default defineCohortMethod({
  title: 'Alpha normality',
  version: 1,
  parameters,
  measuredWith: Object.keys(measuringParameters.shape),

  async measure(recording, events, settings, context): Promise<AlphaProfile> {
    const { profile, shortfall } = await measureBackground(
      recording,
      backgroundParameters.parse(settings),
      events,
      context,
    );
    if (!profile) throw new InputError(shortfall!);
    return profile;
  },

  compare(subjects, shownGroups, settings, seed): AlphaComparison {
    const referenceGroup = findGroup(shownGroups, settings.referenceGroup || shownGroups[0]);
    const groups = [referenceGroup, ...shownGroups.filter((group) => group !== referenceGroup)];
    const scored = scoredAgainst(subjects, referenceGroup);
    const windowsByGroup = byGroup(subjects, groups).map((members) =>
      members.flatMap(({ measure }) => measure.features),
    );
    return {
      referenceGroup,
      subjects: scored.map(({ measure, byWindow, ...subject }) => ({
        ...subject,
        windows: measure.features.length,
        scores: byFeatureSet((set) => mean(byWindow[set])),
      })),
      classification: classify(subjects, groups, settings.splits, seed),
      distances: pairsOf([...groups.keys()]).map(([first, second]) => ({
        between: [groups[first], groups[second]],
        values: FEATURES.map((_, feature) =>
          wassersteinDistance(
            featureColumn(windowsByGroup[first], feature),
            featureColumn(windowsByGroup[second], feature),
          ),
        ),
      })),
      tests: testsOf(byGroup(scored, groups), groups, settings.testUnit),
      warnings: [],
    };
  },
});

function findGroup(groups: readonly string[], wanted: string): string {
  const found = groups.find((group) => group.toLowerCase() === wanted.toLowerCase());
  if (!found)
    throw new InputError(
      `There is no group ${quoted(wanted)} to build the reference from: choose from ${groups.join(', ')}.`,
    );
  return found;
}

function scoredAgainst(subjects: readonly AlphaSubject[], referenceGroup: string): Scored[] {
  const people = peopleOf(subjects.filter(({ group }) => group === referenceGroup));
  if (people.length < FEWEST_REFERENCE_PEOPLE) {
    throw new InputError(
      `The reference group ${quoted(referenceGroup)} needs at least ${FEWEST_REFERENCE_PEOPLE} people with usable EEG, and has ${people.length}.`,
    );
  }
  const quantilesWithout = pooled(people);
  const whole = quantilesWithout();
  return subjects.map((subject) => {
    const own = people.findIndex(({ person }) => person === subject.person);
    return {
      ...subject,
      byWindow: windowProbabilities(subject.measure.features, own < 0 ? whole : quantilesWithout(own)),
    };
  });
}

function testsOf(members: readonly Scored[][], groups: readonly string[], testUnit: TestUnit): TestRow[] {
  const unit = testUnit === 'subjects' ? 'subjects' : 'windows';
  const questions = FEATURE_SETS.map((set) => ({
    measure: FEATURE_SET_TITLES[set],
    samples: members.map((group) =>
      group.flatMap(({ byWindow }) => (unit === 'subjects' ? mean(byWindow[set]) : byWindow[set])),
    ),
  }));
  const tukey = questions.flatMap(({ measure, samples }) =>
    tukeyHsd(samples).map(({ first, second, statistic, p }) => ({
      measure,
      between: [groups[first], groups[second]],
      test: "Tukey's HSD q",
      unit,
      sizes: [samples[first].length, samples[second].length],
      higher: highest([groups[first], groups[second]], [samples[first], samples[second]].map(mean)),
      statistic,
      p,
    })),
  );
  return [
    ...corrected(questions.flatMap(({ measure, samples }) => rankSums(measure, unit, groups, samples))),
    ...corrected(tukey, FEATURE_SETS.length),
  ];
}
