/** What is fitted, and the scale that its verdicts are shown on. */
import type { Network } from './network.ts';

/** A score is the model's log odds plus this, so a point more is e times the odds. */
export const CANDIDATE_THRESHOLD = 6;

/** One way in which a wave can earn its place. */
export interface Route {
  /** Judges a wave by itself, from its `TRAITS`. */
  wave: Network;
  /** Judges it again among the others, from its `CONTEXT_TRAITS`. Log odds of 0 are the threshold. */
  context: Network;
}

export interface CandidateModel {
  /** For a discharge that stands alone, for one of a crowd, and for one of a run of spike-and-wave. The best counts. */
  routes: Route[];
  /** The mean traits of the lone discharges that it was fitted to. */
  typical: number[];
}
