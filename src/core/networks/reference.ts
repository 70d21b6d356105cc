/** A laboratory's baseline of graph measures by age, in one state (Hu 2023, chapter 2). */
import { z } from 'zod';
import { ageRangeText, OLDEST_YEARS } from '../eeg/age.ts';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import { InputError } from '../errors.ts';
import { MEASURE_NAMES } from './measures.ts';
import { commonParameters, graphParameters, stateParameter } from './parameters.ts';

const FORMAT = 'interictal-network-reference';
/** A patient is placed among at least this many of about their age, so a reference needs as many. */
export const FEWEST_PEERS = 5;

const metric = z.number().nullable();

const schema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.literal(1),
  name: z.string().trim().min(1).max(200),
  /** A patient is measured with these too. */
  settings: z.object({ state: stateParameter, ...graphParameters, ...commonParameters }),
  electrodes: z.array(z.enum(STANDARD_19)).min(4),
  /** The median of the subjects' sampling rates. */
  rateHz: z.number().positive(),
  /** The youngest first. `metrics` is in the order of `MEASURE_NAMES`. */
  subjects: z
    .array(
      z.object({
        ageYears: z.number().min(0).max(OLDEST_YEARS),
        metrics: z
          .array(z.object({ strength: metric, clustering: metric, pathLength: metric, smallWorld: metric }))
          .length(MEASURE_NAMES.length),
      }),
    )
    .min(FEWEST_PEERS),
});

export type NetworkReference = z.output<typeof schema>;

export function networkReference(
  content: Omit<NetworkReference, 'format' | 'formatVersion'>,
): NetworkReference {
  const subjects = content.subjects.toSorted((a, b) => a.ageYears - b.ageYears);
  return schema.parse({ format: FORMAT, formatVersion: 1, ...content, subjects });
}

/** Checks what a reference file holds. */
export function checkedNetworkReference(content: unknown, fileName: string): NetworkReference {
  const { data, error } = schema.safeParse(content);
  if (data) return networkReference(data);
  const [{ path, message }] = error.issues;
  throw new InputError(
    path.length === 0 || path[0] === 'format'
      ? `${fileName} is not an Interictal network reference, or is incomplete.`
      : `${fileName} is damaged, or from a newer Interictal, at ${path.join('.')}: ${message}.`,
  );
}

export function ageRangeOf({
  subjects,
}: Pick<NetworkReference, 'subjects'>): [youngest: number, oldest: number] {
  return [subjects[0].ageYears, subjects.at(-1)!.ageYears];
}

export function subjectAgesText(subjects: NetworkReference['subjects']): string {
  return ageRangeText(...ageRangeOf({ subjects }));
}
