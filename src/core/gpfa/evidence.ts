/** Weighs a candidate's traits. */
import type { GpfaTraits } from './traits.ts';

/** A logistic regression on some of the traits. */
interface Question {
  intercept: number;
  weights: Partial<GpfaTraits>;
}

/**
 * GPFA must pass all three, so that being very large cannot make up for being no rhythm, or for being focal.
 * The numbers come from `test/bench/fit-gpfa.ts`, which keeps each weight's sign as it stands here.
 */
export const QUESTIONS: Record<string, Question> = {
  paroxysmal: {
    intercept: -5.2,
    weights: {
      size: 1,
      contrast: 1.2,
      abruptness: 0.6,
      slowComponent: 0.6,
      novelty: 6.1,
      harmonic: 1,
      beyondSigma: 3.1,
      central: -6.2,
      frontal: 0.6,
      waxing: -0.6,
      sparseness: -1.4,
      length: 1.6,
    },
  },
  rhythmic: {
    intercept: -0.5,
    weights: {
      prominence: 0.6,
      concentration: 10.7,
      harmonic: 0.7,
      steadiness: 1.4,
      length: 0.6,
      spikiness: -2.4,
      tooSlow: -3.3,
    },
  },
  generalised: {
    intercept: 7.6,
    weights: { reach: 0.6, size: 1, frontal: 2.6, focality: -5.3, asymmetry: -1 },
  },
};

/** From 0 to 1. A trait that could not be measured counts for nothing either way. */
function answerTo({ intercept, weights }: Question, traits: GpfaTraits): number {
  let logOdds = intercept;
  for (const key of Object.keys(weights) as (keyof GpfaTraits)[])
    logOdds += weights[key]! * (traits[key] || 0);
  return 1 / (1 + Math.exp(-logOdds));
}

export function evidenceOf(traits: GpfaTraits): number {
  return Object.values(QUESTIONS).reduce((product, question) => product * answerTo(question, traits), 1);
}
