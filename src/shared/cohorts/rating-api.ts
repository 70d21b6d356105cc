import { z } from 'zod';
import type { EventAgreement } from '../../core/cohorts/agreement.ts';
import {
  type Answer,
  RATED_ANALYSES,
  type RatedAnalysis,
  type RatingResults,
} from '../../core/cohorts/rating.ts';
import type { Span } from '../../core/eeg/events.ts';
import type { Page } from '../../core/review/page.ts';
import type { DataTable } from './table.ts';
import { endpoint } from '../endpoint.ts';

export const RATING_MONTAGES = ['LB-18.1', 'LB-18.3', 'TB-18.1', 'average', 'Cz', 'laplacian'] as const;

export interface RoundStatus {
  id: string;
  createdAt: string;
  analysis: RatedAnalysis;
  events: number;
  /** The choices of subject type. */
  groups: string[];
  /** `next` is the first turn without an answer. */
  raters: { name: string; rated: number; total: number; next: number }[];
  isFinished: boolean;
}

/** All that reaches the rating screen about one event. Its times count from the clip, not the recording. */
export interface BlindView {
  /** Null when the recording cannot be read; the reason would name it. */
  clip: { page: Page; event: Span } | null;
  answer: Answer | null;
}

const roundId = z.string();
const turn = z.object({ roundId, rater: z.int().nonnegative(), turn: z.int().nonnegative() });

const markup = z.union([
  z.object({ path: z.string().min(1) }),
  z.object({ recordingId: z.string(), author: z.string() }),
]);
export type Markup = z.infer<typeof markup>;

export const ratingApi = {
  rounds: endpoint('rating.rounds', z.object({ cohortId: z.string() })).returns<RoundStatus[]>(),
  /** Draws a sample from the cohort's burst clusters, or from its spikes. */
  begin: endpoint(
    'rating.begin',
    z.object({
      cohortId: z.string(),
      raters: z.array(z.string().trim().min(1).max(60)).min(2).max(12),
      analysis: z.enum(RATED_ANALYSES).default('bursts'),
      perCluster: z.int().min(1).max(500),
    }),
  ).returns(),
  /** Takes no more answers, and lets the results be seen. */
  end: endpoint('rating.end', z.object({ roundId })).returns(),
  remove: endpoint('rating.remove', z.object({ roundId })).returns(),
  /** Refused until the round has finished. `key` says whose each event was. */
  results: endpoint('rating.results', z.object({ roundId })).returns<RatingResults & { key: DataTable }>(),
};

export const blindApi = {
  view: endpoint('blind.view', turn.extend({ montage: z.enum(RATING_MONTAGES) })).returns<BlindView>(),
  answer: endpoint('blind.answer', turn.extend({ subjectType: z.string(), eventType: z.string() })).returns(),
};

export const markupsApi = {
  /** The readers who have marked or accepted events in a recording. */
  authors: endpoint('markups.authors', z.object({ recordingId: z.string() })).returns<string[]>(),
  compare: endpoint(
    'markups.compare',
    z.object({ first: markup, second: markup, toleranceSeconds: z.number().min(0).max(60) }),
  ).returns<EventAgreement>(),
};
