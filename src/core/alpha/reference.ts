/** A healthy reference: how one is built, and the file that carries it. */
import { z } from 'zod';
import { ageRangeText, coversAge, OLDEST_YEARS } from '../eeg/age.ts';
import { InputError } from '../errors.ts';
import { jsonOrNothing } from '../formats/json.ts';
import { quantile, sum } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { pairIndices } from './alpha-index.ts';
import { chooseDerivations, KNOWN_DERIVATIONS } from './derivations.ts';
import {
  allDerivationsOf,
  type AlphaProfile,
  byFeatureSet,
  CURVE_HZ,
  derivationsOf,
  narrowedProfile,
} from './features.ts';
import { featureProbabilities, personProbability, pooled, QUANTILE_COUNT } from './probability.ts';

const FORMAT = 'interictal-alpha-reference';
const FORMAT_VERSION = 1;
/** Each subject is scored against the others, so there must be another. */
const FEWEST_SUBJECTS = 2;
/** With fewer, a healthy person falls below all of them more than one time in twenty. */
const ADVISED_SUBJECTS = 20;
/** Far finer than the features' own scatter, and it keeps the file small. */
const KEPT_DIGITS = 5;
/** Four minutes of each subject are kept, to place them on any choice of derivations. */
const MOST_KEPT_WINDOWS = 24;
const PROBABILITY_DIGITS = 3;

const rising = (values: number[]): boolean =>
  values.every((value, index) => index === 0 || value >= values[index - 1]);
const curve = z.array(z.number().positive()).length(CURVE_HZ.length);

const derivationList = z.array(z.enum(KNOWN_DERIVATIONS));
const distributions = {
  /** In the order of `featureNames`. */
  quantiles: z.array(z.array(z.number().max(0)).length(QUANTILE_COUNT).refine(rising, 'must not fall')),
  /** For each derivation, the 5th, 50th and 95th percentile of the subjects' `shareCurves`. */
  spectra: z.array(z.object({ low: curve, median: curve, high: curve })),
};
const age = z.number().min(0).max(OLDEST_YEARS).optional();

export const referenceLabelSchema = z.object({
  name: z.string().trim().min(1).max(120).meta({ title: 'Name' }),
  population: z
    .string()
    .trim()
    .max(600)
    .meta({ title: 'Population', description: 'Ages and equipment, shown beside every score.' }),
  credit: z.string().trim().max(600).meta({ title: 'Credit', description: 'Whose data it is.' }),
  youngest: age.meta({ title: 'Youngest', unit: 'years', description: 'From the recordings when left out.' }),
  oldest: age.meta({ title: 'Oldest', unit: 'years', description: 'Nobody outside these ages is scored.' }),
});

const referenceSchema = z
  .object({
    format: z.literal(FORMAT),
    formatVersion: z.literal(FORMAT_VERSION),
    ...referenceLabelSchema.shape,
    subjects: z.int().min(FEWEST_SUBJECTS),
    windows: z.int().positive(),
    /** Absent from files made when only the paper's eight could be used. */
    derivations: derivationList.optional(),
    ...distributions,
    /** Each subject's score against the others, in rising order. */
    subjectScores: z.object(byFeatureSet(() => z.array(z.number().positive().max(1)))),
    /** The other derivations that all subjects had. */
    spare: z.object({ derivations: derivationList, ...distributions }).optional(),
    /** Over the main derivations and then the spare: windows' probabilities against the others, and `pairIndices`. */
    people: z
      .array(
        z.object({
          probabilities: z.array(z.array(z.number().positive().max(1))).min(1),
          indices: z.array(z.number()),
        }),
      )
      .optional(),
  })
  .refine(
    (reference) => {
      const count = allDerivationsOf(reference).length;
      const own = derivationsOf(reference);
      const tables = [{ ...reference, derivations: own }, ...(reference.spare ? [reference.spare] : [])];
      return (
        own.length > 0 &&
        chooseDerivations((name) => own.includes(name)).join() === own.join() &&
        tables.every(
          ({ derivations: { length }, quantiles, spectra }) =>
            quantiles.length === 2 * length && spectra.length === length,
        ) &&
        (reference.people ?? []).every(
          ({ probabilities, indices }) =>
            indices.length === count / 2 && probabilities.every(({ length }) => length === 2 * count),
        )
      );
    },
    { path: ['derivations'], error: 'must match what is kept of each' },
  )
  .refine(
    ({ subjects, subjectScores }) => Object.values(subjectScores).every(({ length }) => length === subjects),
    {
      path: ['subjectScores'],
      error: 'must hold one score for each subject',
    },
  );

export type Reference = z.infer<typeof referenceSchema>;
export type ReferenceLabel = z.infer<typeof referenceLabelSchema>;

/** On the best derivations that all of the subjects have. */
export function buildReference(label: ReferenceLabel, subjects: readonly AlphaProfile[]): Reference {
  if (subjects.length < FEWEST_SUBJECTS) {
    throw new InputError(
      `A reference needs at least ${FEWEST_SUBJECTS} people with usable EEG, and there ${subjects.length === 1 ? 'is 1' : 'are none'}.`,
    );
  }
  const shared = KNOWN_DERIVATIONS.filter((name) =>
    subjects.every((one) => allDerivationsOf(one).includes(name)),
  );
  const derivations = chooseDerivations((name) => shared.includes(name));
  if (derivations.length === 0)
    throw new InputError('The recordings share too few derivations for a reference.');
  const spareDerivations = shared.filter((name) => !derivations.includes(name));
  const [main, spare] = [derivations, spareDerivations].map((names) => {
    const profiles = subjects.map((subject) => narrowedProfile(subject, names));
    const quantilesWithout = pooled(profiles);
    return {
      quantiles: quantilesWithout().map((values) => values.map((value) => kept(value))),
      spectra: names.map((_, at) => percentileCurves(profiles.map(({ shareCurves }) => shareCurves[at]))),
      people: profiles.map(({ features }, subject) => ({ features, others: quantilesWithout(subject) })),
    };
  });
  const scores = main.people.map(({ features, others }) => personProbability(features, others, derivations));
  return {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    ...label,
    subjects: subjects.length,
    windows: sum(subjects.map(({ features }) => features.length)),
    derivations,
    quantiles: main.quantiles,
    subjectScores: byFeatureSet((set) => scores.map((score) => kept(score[set])).sort((a, b) => a - b)),
    spectra: main.spectra,
    spare: { derivations: spareDerivations, quantiles: spare.quantiles, spectra: spare.spectra },
    // In an order that tells nothing of the files.
    people: [...subjects.keys()]
      .sort((a, b) => scores[a].all - scores[b].all)
      .map((subject) => personOf([main.people[subject], spare.people[subject]])),
  };
}

function kept(value: number, digits = KEPT_DIGITS): number {
  return Number(value.toPrecision(digits));
}

function percentileCurves(curves: readonly number[][]): Reference['spectra'][number] {
  const columns = CURVE_HZ.map((_, bin) => curves.map((shares) => shares[bin]));
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) =>
    columns.map((column) => kept(quantile(column, share))),
  );
  return { low, median, high };
}

function personOf(
  tables: readonly { features: number[][]; others: number[][] }[],
): NonNullable<Reference['people']>[number] {
  const [main, spare] = tables.map(({ features, others }) =>
    featureProbabilities(spreadOut(features, MOST_KEPT_WINDOWS), others),
  );
  return {
    probabilities: main.map((row, window) =>
      [...row, ...spare[window]].map((value) => kept(value, PROBABILITY_DIGITS)),
    ),
    indices: tables.flatMap(({ features }) => pairIndices(features)).map((value) => kept(value)),
  };
}

type Ages = Pick<Reference, 'youngest' | 'oldest'>;

export function checkAges({ youngest, oldest }: Ages): void {
  if ((youngest === undefined) !== (oldest === undefined))
    throw new InputError('Give both the youngest and the oldest age of the reference, or neither.');
  if (youngest! > oldest!) throw new InputError('The youngest age of the reference is above its oldest.');
}

/** Null for a reference that does not record them. */
export function agesText({ youngest, oldest }: Ages): string | null {
  return youngest === undefined || oldest === undefined ? null : ageRangeText(youngest, oldest);
}

/** Null when the reference's ages or the patient's are not known. */
export function covers({ youngest, oldest }: Ages, ageYears: number | null | undefined): boolean | null {
  if (youngest === undefined || oldest === undefined || typeof ageYears !== 'number') return null;
  return coversAge(youngest, oldest, ageYears);
}

/** Checks the text of a reference file. */
export function parseReference(text: string, fileName: string): Reference {
  const heading = z
    .looseObject({ format: z.literal(FORMAT), formatVersion: z.number() })
    .safeParse(jsonOrNothing(text));
  if (!heading.success)
    throw new InputError(`${fileName} is not an Interictal alpha reference, or is incomplete.`);
  if (heading.data.formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${fileName} has format version ${heading.data.formatVersion}, and this Interictal reads version ${FORMAT_VERSION}. Update Interictal, or build the reference again.`,
    );
  }
  const { data, error } = referenceSchema.safeParse(heading.data);
  if (error)
    throw new InputError(
      `${fileName} is damaged at ${error.issues[0].path.join('.')}: ${error.issues[0].message}.`,
    );
  return data;
}

/** What must stand beside every score. */
export function referenceLimits(
  reference: Pick<Reference, 'name' | 'subjects' | 'population'> & Ages,
): string {
  const { name, subjects, population } = reference;
  const ages = agesText(reference);
  const unstated = ages ? 'Their equipment is not stated.' : 'Their ages and equipment are not stated.';
  const who = population ? population.replace(/[^.!?]$/, '$&.') : unstated;
  const covered = ages && !who.includes(ages.replace(' years', '')) ? ` It covers ages of ${ages}.` : '';
  const few = subjects < ADVISED_SUBJECTS ? ' So few people give only a rough range.' : '';
  return `Compared with "${name}" (${subjects} people). ${who}${covered}${few} Age, medication and equipment all shift the score. It is not a probability of disease, and healthy people score well under 1.`;
}
