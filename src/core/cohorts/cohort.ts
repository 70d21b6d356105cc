import alpha, { type AlphaComparison } from './alpha.ts';
import bursts, { type BurstComparison } from './bursts.ts';
import type { DetectionComparison } from './detections.ts';
import gpfa from './gpfa.ts';
import type { CohortAnalysis, CohortMethod } from './method.ts';
import networks, { type NetworkComparison } from './networks.ts';
import spikes from './spikes.ts';

export const COHORT_METHODS: Record<CohortAnalysis, CohortMethod> = { alpha, networks, bursts, gpfa, spikes };

export interface FailedMember {
  name: string;
  file: string;
  reason: string;
}

interface Batch {
  groups: { name: string; subjects: number }[];
  failed: FailedMember[];
  /** How many subjects had been measured by an earlier run. */
  resumed: number;
  parameters: Record<string, unknown>;
  /** Of the method. Absent from results stored when every method was at version 1. */
  version?: number;
  seed: number;
  simulated: boolean;
}

export type CohortResult = Batch &
  (
    | ({ analysis: 'alpha' } & AlphaComparison)
    | ({ analysis: 'networks' } & NetworkComparison)
    | ({ analysis: 'bursts' } & BurstComparison)
    | ({ analysis: 'gpfa' } & DetectionComparison)
    | ({ analysis: 'spikes' } & DetectionComparison)
  );

export type ResultOfCohort<Name extends CohortAnalysis> = Extract<CohortResult, { analysis: Name }>;
