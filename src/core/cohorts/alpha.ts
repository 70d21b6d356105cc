/** Alpha normality between groups (Varatharajah 2021). */
import { z } from 'zod';
import { alphaIndexOf } from '../alpha/alpha-index.ts';
import { backgroundParameters, measureBackground } from '../alpha/background.ts';
import { commonDerivations, lackOf } from '../alpha/common-derivations.ts';
import { chooseDerivations, departuresText } from '../alpha/derivations.ts';
import {
  allDerivationsOf,
  type AlphaProfile,
  byFeatureSet,
  FEATURE_SET_TITLES,
  FEATURE_SETS,
  type FeatureSet,
  narrowedProfile,
} from '../alpha/features.ts';
import { personProbability, pooled, windowProbabilities } from '../alpha/probability.ts';
import { InputError } from '../errors.ts';
import { quoted } from '../formats/text.ts';
import { patternsOf } from '../reading/reading-of.ts';
import { tukeyHsd, tukeyIntervals } from '../stats/anova.ts';
import { pairsOf } from '../stats/sampling.ts';
import { mean } from '../stats/descriptive.ts';
import { areaWithInterval } from '../stats/roc.ts';
import { type Cumulative, cumulativesOf, distancesBetween } from './alpha-distributions.ts';
import { type SplitClassification, classify, peopleOf } from './alpha-splits.ts';
import {
  findGroup,
  groupingParameters,
  referenceGroupParameter,
  type TestUnit,
  testUnitParameter,
} from './groups.ts';
import { byGroup, type GroupComparison, defineCohortMethod, type Measured, type Subject } from './method.ts';
import { corrected, finiteOnly, highest, pairedTests, rankSums, type TestRow } from './tests.ts';

export interface AlphaMeasure extends AlphaProfile {
  open?: AlphaProfile | null;
  /** With open eyes, and in the eyes-closed windows used. */
  blinksPerMinute?: Record<'open' | 'closed', number | null>;
}

/** The optional fields are absent from version 1. */
export interface AlphaComparison extends GroupComparison {
  referenceGroup: string;
  derivations?: string[];
  /** Each against the whole reference group, less themselves. */
  subjects: (Subject & {
    windows: number;
    scores: Record<FeatureSet, number>;
    openScores?: Record<FeatureSet, number> | null;
    alphaIndex?: number;
    blinksPerMinute?: AlphaMeasure['blinksPerMinute'];
  })[];
  classification: SplitClassification[];
  /** From those scores, with lower ones calling `positive`. */
  leftOutAreas?: ({ featureSet: FeatureSet; negative: string; positive: string } & ReturnType<
    typeof areaWithInterval
  >)[];
  /** For each pair of groups, the Wasserstein distance of each feature. */
  distances: { between: string[]; values: number[] }[];
  /** For each feature set, every group's mean score with its comparison interval. */
  intervals?: { featureSet: FeatureSet; groups: { name: string; mean: number; halfWidth: number }[] }[];
  cumulatives?: { group: string; eyes: 'open' | 'closed'; curves: Cumulative[] }[];
  /** Between open and closed eyes, in those of the reference group who have both. */
  eyesDistance?: { subjects: number; values: number[] } | null;
}

/** On the cohort's derivations. */
type Narrowed = Measured<Pick<AlphaMeasure, 'features' | 'blinksPerMinute'> & { open?: number[][] }>;
type Scored = Narrowed & {
  byWindow: Record<FeatureSet, number[]>;
  openScores: Record<FeatureSet, number> | null;
};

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
  referenceGroup: referenceGroupParameter,
  splits: z.int().min(2).max(200).default(10).meta({
    title: 'Repeats of the test',
    description:
      'Random splits: each builds a reference from two thirds of the reference group and tests everyone else.',
  }),
  testUnit: testUnitParameter,
  ...measuringParameters.shape,
});

export default defineCohortMethod({
  title: 'Alpha normality',
  version: 3,
  parameters,
  measuredWith: Object.keys(measuringParameters.shape),

  async measure(recording, events, settings, context): Promise<AlphaMeasure> {
    const patterns = await patternsOf({ recording, input: { events } }, context);
    const { profile, shortfall, openProfile, blinks } = await measureBackground(
      recording,
      backgroundParameters.parse(settings),
      events,
      context,
      { patterns, withOpenEyes: true },
    );
    if (!profile) throw new InputError(shortfall!);
    const [open, closed] = [blinks.eyesOpen, blinks.analysed].map((rate) => rate?.strictPerMinute ?? null);
    return { ...profile, open: openProfile, blinksPerMinute: { open, closed } };
  },

  misfits(subjects) {
    const groups = [...Map.groupBy(subjects, ({ group }) => group).values()];
    const common = commonDerivations(groups.map((members) => members.map(({ measure }) => measure)));
    return subjects.map(({ measure }) => lackOf(measure, common));
  },

  compare(measured, shownGroups, settings, seed): AlphaComparison {
    const referenceGroup = findGroup(shownGroups, settings.referenceGroup || shownGroups[0]);
    const groups = [referenceGroup, ...shownGroups.filter((group) => group !== referenceGroup)];
    const derivations = chooseDerivations((name) =>
      measured.every(({ measure }) => allDerivationsOf(measure).includes(name)),
    );
    const subjects = measured.map(({ measure, ...subject }): Narrowed => {
      const [features, open] = [measure, measure.open].map((own) =>
        own ? narrowedProfile(own, derivations).features : undefined,
      );
      return { ...subject, measure: { features: features!, open, blinksPerMinute: measure.blinksPerMinute } };
    });
    const scored = scoredAgainst(subjects, referenceGroup, derivations);
    const members = byGroup(scored, groups);
    const windows = members.map((own) => own.map(({ measure }) => measure.features));
    const rows = scored.map(({ measure, byWindow, ...subject }) => ({
      ...subject,
      windows: measure.features.length,
      scores: byFeatureSet((set) => mean(byWindow[set])),
      alphaIndex: alphaIndexOf(measure.features),
      blinksPerMinute: measure.blinksPerMinute,
    }));
    return {
      referenceGroup,
      derivations,
      subjects: rows,
      classification: classify(subjects, groups, settings.splits, seed, derivations),
      leftOutAreas: leftOutAreas(members, groups),
      distances: pairsOf([...groups.keys()]).map(([first, second]) => ({
        between: [groups[first], groups[second]],
        values: distancesBetween(windows[first], windows[second]),
      })),
      intervals: (groups.length > 1 ? FEATURE_SETS : []).map((featureSet) => ({
        featureSet,
        groups: tukeyIntervals(samplesOf(members, featureSet, settings.testUnit)).map((interval, index) => ({
          name: groups[index],
          ...interval,
        })),
      })),
      ...eyesComparison(members[0], groups, windows),
      tests: [...testsOf(members, groups, settings.testUnit), ...furtherTests(rows, groups)],
      warnings: [departuresText(derivations) ?? []].flat(),
    };
  },
});

function scoredAgainst(
  subjects: readonly Narrowed[],
  referenceGroup: string,
  derivations: readonly string[],
): Scored[] {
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
    const quantiles = own < 0 ? whole : quantilesWithout(own);
    const { features, open } = subject.measure;
    return {
      ...subject,
      byWindow: windowProbabilities(features, quantiles, derivations),
      openScores: open ? personProbability(open, quantiles, derivations) : null,
    };
  });
}

function samplesOf(members: readonly Scored[][], set: FeatureSet, unit: TestUnit): number[][] {
  return members.map((group) =>
    group.flatMap(({ byWindow }) => (unit === 'subjects' ? mean(byWindow[set]) : byWindow[set])),
  );
}

function leftOutAreas(
  members: readonly Scored[][],
  groups: readonly string[],
): AlphaComparison['leftOutAreas'] {
  return pairsOf([...groups.keys()]).flatMap(([negative, positive]) =>
    FEATURE_SETS.map((featureSet) => {
      const lowness = samplesOf(members, featureSet, 'subjects').map((own) => own.map((score) => -score));
      const area = areaWithInterval(lowness[positive], lowness[negative]);
      return { featureSet, negative: groups[negative], positive: groups[positive], ...area };
    }),
  );
}

function eyesComparison(
  reference: readonly Scored[],
  groups: readonly string[],
  windows: readonly number[][][][],
): Pick<AlphaComparison, 'cumulatives' | 'eyesDistance'> {
  const both = reference.map(({ measure }) => measure).filter(({ open }) => open);
  const [open, closed] = [both.map((own) => own.open!), both.map(({ features }) => features)];
  const cumulatives = groups.map((group, index) => ({
    group,
    eyes: 'closed' as const,
    curves: cumulativesOf(windows[index]),
  }));
  if (both.length === 0) return { cumulatives, eyesDistance: null };
  return {
    cumulatives: [...cumulatives, { group: groups[0], eyes: 'open', curves: cumulativesOf(open) }],
    eyesDistance: { subjects: both.length, values: distancesBetween(closed, open) },
  };
}

/** Blinks and the left-right index between groups, and open against closed eyes within the reference group. */
function furtherTests(subjects: AlphaComparison['subjects'], groups: readonly string[]): TestRow[] {
  const members = byGroup(subjects, groups);
  const between = (
    measure: string,
    valueOf: (subject: (typeof subjects)[number]) => number | null | undefined,
  ): TestRow[] => {
    const samples = members.map((own) => finiteOnly(own.map(valueOf)));
    const tests = samples.every(({ length }) => length > 0)
      ? rankSums(measure, 'subjects', groups, samples)
      : [];
    return corrected(tests);
  };
  const both = members[0].filter(({ openScores }) => openScores);
  const eyes = (both.length > 1 ? FEATURE_SETS : []).flatMap((set) =>
    pairedTests(
      `${FEATURE_SET_TITLES[set]}, in ${groups[0]}`,
      ['eyes closed', 'eyes open'],
      [both.map(({ scores }) => scores[set]), both.map(({ openScores }) => openScores![set])],
    ),
  );
  return [
    ...between('Left-right alpha index', ({ alphaIndex }) => alphaIndex),
    ...between('Blinks a minute, eyes open', ({ blinksPerMinute }) => blinksPerMinute?.open),
    ...corrected(eyes),
  ];
}

function testsOf(members: readonly Scored[][], groups: readonly string[], testUnit: TestUnit): TestRow[] {
  const unit = testUnit === 'subjects' ? 'subjects' : 'windows';
  const questions = FEATURE_SETS.map((set) => ({
    measure: FEATURE_SET_TITLES[set],
    samples: samplesOf(members, set, testUnit),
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
