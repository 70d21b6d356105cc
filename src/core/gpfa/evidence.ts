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
    intercept: -5.9,
    weights: {
      size: 0.9,
      contrast: 1.5,
      abruptness: 0.6,
      slowComponent: 0.6,
      novelty: 6.6,
      harmonic: 2.2,
      beyondSigma: 3.2,
      outer: 3.1,
      waxing: -0.6,
      sparseness: -2.3,
      length: 2,
    },
  },
  rhythmic: {
    intercept: -1,
    weights: {
      prominence: 0.6,
      concentration: 10.1,
      harmonic: 1.7,
      steadiness: 2.8,
      length: 0.6,
      spikiness: -2.6,
      tooSlow: -2.6,
    },
  },
  generalised: {
    intercept: 9,
    weights: { reach: 0.6, size: 1.7, frontal: 2.3, focality: -6.3, asymmetry: -0.8 },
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
