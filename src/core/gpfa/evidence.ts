/** Weighs a candidate's traits. */
import type { Traits } from './traits.ts';

/** A logistic regression on some of the traits. */
interface Question {
  intercept: number;
  weights: Partial<Traits>;
}

/**
 * GPFA must pass all three, so that being very large cannot make up for being no rhythm, or for being focal.
 * The numbers come from `test/bench/fit-gpfa.ts`, which keeps each weight's sign as it stands here.
 */
export const QUESTIONS: Record<string, Question> = {
  paroxysmal: {
    intercept: -6,
    weights: {
      size: 0.9,
      contrast: 1.9,
      abruptness: 0.6,
      slowComponent: 0.6,
      novelty: 6,
      harmonic: 2.1,
      beyondSigma: 2.6,
      outer: 2.7,
      waxing: -1, sparseness: -1.7,
      length: 1.7,
    },
  },
  rhythmic: {
    intercept: -0.5,
    weights: {
      prominence: 0.6,
      concentration: 10,
      harmonic: 1.6,
      steadiness: 2.6,
      length: 0.6,
      spikiness: -3.1,
      tooSlow: -2.7,
    },
  },
  generalised: {
    intercept: 9.4,
    weights: { reach: 0.6, size: 1.9, frontal: 2.5, focality: -6.3, asymmetry: -1.9 },
  },
};

/** From 0 to 1. A trait that could not be measured counts for nothing either way. */
function answerTo({ intercept, weights }: Question, traits: Traits): number {
  let logOdds = intercept;
  for (const key of Object.keys(weights) as (keyof Traits)[]) logOdds += weights[key]! * (traits[key] || 0);
  return 1 / (1 + Math.exp(-logOdds));
}

export function evidenceOf(traits: Traits): number {
  return Object.values(QUESTIONS).reduce((product, question) => product * answerTo(question, traits), 1);
}
