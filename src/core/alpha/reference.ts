/** A healthy reference: how one is built, and the file that carries it. */
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { quantile, sum } from '../stats/descriptive.ts';
import { type AlphaProfile, byFeatureSet, CURVE_HZ, DERIVATIONS, FEATURES } from './features.ts';
import { personProbability, pooled, QUANTILE_COUNT } from './probability.ts';

const FORMAT = 'interictal-alpha-reference';
const FORMAT_VERSION = 1;
/** Each subject is scored against the others, so there must be another. */
const FEWEST_SUBJECTS = 2;
/** With fewer, a healthy person falls below all of them more than one time in twenty. */
const ADVISED_SUBJECTS = 20;
/** Far finer than the features' own scatter, and it keeps the file small. */
const KEPT_DIGITS = 5;

const rising = (values: number[]): boolean =>
  values.every((value, index) => index === 0 || value >= values[index - 1]);
const curve = z.array(z.number().positive()).length(CURVE_HZ.length);

export const referenceLabelSchema = z.object({
  name: z.string().trim().min(1).max(120).meta({ title: 'Name' }),
  population: z
    .string()
    .trim()
    .max(600)
    .meta({ title: 'Population', description: 'Ages and equipment, shown beside every score.' }),
  credit: z.string().trim().max(600).meta({ title: 'Credit', description: 'Whose data it is.' }),
});

const referenceSchema = z
  .object({
    format: z.literal(FORMAT),
    formatVersion: z.literal(FORMAT_VERSION),
    ...referenceLabelSchema.shape,
    subjects: z.int().min(FEWEST_SUBJECTS),
    windows: z.int().positive(),
    /** In the order of `FEATURES`. */
    quantiles: z
      .array(z.array(z.number().max(0)).length(QUANTILE_COUNT).refine(rising, 'must not fall'))
      .length(FEATURES.length),
    /** Each subject's score against the others, in rising order. */
    subjectScores: z.object(byFeatureSet(() => z.array(z.number().positive().max(1)))),
    /** For each derivation, the 5th, 50th and 95th percentile of the subjects' `shareCurves`. */
    spectra: z.array(z.object({ low: curve, median: curve, high: curve })).length(DERIVATIONS.length),
  })
  .refine(
    ({ subjects, subjectScores }) => Object.values(subjectScores).every(({ length }) => length === subjects),
    {
      path: ['subjectScores'],
      error: 'must hold one score for each subject',
    },
  );

export type Reference = z.infer<typeof referenceSchema>;
export type ReferenceLabel = z.infer<typeof referenceLabelSchema>;

export function buildReference(label: ReferenceLabel, subjects: readonly AlphaProfile[]): Reference {
  if (subjects.length < FEWEST_SUBJECTS) {
    throw new InputError(
      `A reference needs at least ${FEWEST_SUBJECTS} people with usable EEG, and there ${subjects.length === 1 ? 'is 1' : 'are none'}.`,
    );
  }
  const kept = (value: number): number => Number(value.toPrecision(KEPT_DIGITS));
  const quantilesWithout = pooled(subjects);
  const scores = subjects.map(({ features }, subject) =>
    personProbability(features, quantilesWithout(subject)),
  );
  return {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    ...label,
    subjects: subjects.length,
    windows: sum(subjects.map(({ features }) => features.length)),
    quantiles: quantilesWithout().map((values) => values.map(kept)),
    subjectScores: byFeatureSet((set) => scores.map((score) => kept(score[set])).sort((a, b) => a - b)),
    spectra: DERIVATIONS.map((_, derivation) => {
      const [low, median, high] = [0.05, 0.5, 0.95].map((share) =>
        CURVE_HZ.map((_hz, bin) =>
          kept(
            quantile(
              subjects.map(({ shareCurves }) => shareCurves[derivation][bin]),
              share,
            ),
          ),
        ),
      );
      return { low, median, high };
    }),
  };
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
export function referenceLimits({
  name,
  subjects,
  population,
}: Pick<Reference, 'name' | 'subjects' | 'population'>): string {
  const who = population ? population.replace(/[^.!?]$/, '$&.') : 'Their ages and equipment are not stated.';
  const few = subjects < ADVISED_SUBJECTS ? ' So few people give only a rough range.' : '';
  return `Compared with "${name}" (${subjects} people). ${who}${few} Age, medication and equipment all shift the score. It is not a probability of disease, and healthy people score well under 1.`;
}

function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
