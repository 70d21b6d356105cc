import type { z } from 'zod';
import type { JobContext } from '../analysis.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import type { TestRow } from './tests.ts';

export const COHORT_ANALYSES = ['alpha', 'networks', 'bursts', 'gpfa', 'spikes'] as const;
export type CohortAnalysis = (typeof COHORT_ANALYSES)[number];

/** How alike a patient's fMRI map of marked events and one of detected events are. */
export interface MapAgreement {
  detected: 'all' | 'false';
  /** The two conditions, or files. */
  between: string[];
  correlation: number;
  thresholdedCorrelation: number | null;
}

export interface Subject {
  /** Its place among the cohort's members. */
  member: number;
  name: string;
  group: string;
  /** The same for all recordings of one person. */
  person: string;
  /** Null when it is not known, and absent from results stored before it was kept. */
  ageYears?: number | null;
  /** In a cohort of GPFA or spikes, where the patient has such maps. */
  maps?: MapAgreement[];
}

export type Measured<Measure> = Subject & { measure: Measure };

export interface GroupComparison {
  tests: TestRow[];
  warnings: string[];
}

/** An analysis of a cohort: something measured of each recording, then compared between groups. */
export interface CohortMethod<
  Schema extends z.ZodObject = z.ZodObject,
  Measure = unknown,
  Result extends GroupComparison = GroupComparison,
> {
  title: string;
  /** Raised when `measure` would give another result, so that kept measures are not reused. */
  version: number;
  parameters: Schema;
  /** The parameters that `measure` reads. Changing any other reuses what was measured. */
  measuredWith: readonly string[];
  /** Gives at most a few hundred kilobytes, however long the recording. */
  measure(
    recording: Recording,
    events: EegEvent[],
    settings: z.output<Schema>,
    context: JobContext,
  ): Promise<Measure>;
  /** For each subject, why it cannot be compared with the others, or null. */
  misfits?(subjects: readonly Measured<Measure>[]): (string | null)[];
  /** `groups` are in the order in which they are shown. */
  compare(
    subjects: readonly Measured<Measure>[],
    groups: readonly string[],
    settings: z.output<Schema>,
    seed: number,
  ): Result;
}

export function defineCohortMethod<Schema extends z.ZodObject, Measure, Result extends GroupComparison>(
  method: CohortMethod<Schema, Measure, Result>,
): CohortMethod<Schema, Measure, Result> {
  return method;
}

/** The subjects of each group in turn. */
export function byGroup<T extends Pick<Subject, 'group'>>(
  subjects: readonly T[],
  groups: readonly string[],
): T[][] {
  return groups.map((group) => subjects.filter((subject) => subject.group === group));
}
