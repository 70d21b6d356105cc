/** Weighs a candidate's traits. */
import type { GpfaTraits } from './traits.ts';

/** A logistic regression on some of the traits. */
interface Question {
  intercept: number;
  weights: Partial<GpfaTraits>;
}

/**
 * GPFA must pass all three, so that being very large cannot make up for being no rhythm, or for being focal.
 * The numbers come from `test/bench/fit-gpfa.ts`, which keeps each weight's sign as it stands here. It
 * plants events in public EEG of Zyma et al. 2019, Schalk et al. 2004 and Jing et al. 2023 (all ODC-By).
 */
export const QUESTIONS: Record<string, Question> = {
  paroxysmal: {
    intercept: -4.7,
    weights: {
      size: 0.6,
      contrast: 0.9,
      abruptness: 0.6,
      slowComponent: 0.6,
      novelty: 6.1,
      harmonic: 1.2,
      beyondSigma: 2.8,
      central: -5.4,
      frontal: 0.7,
      waxing: -0.6,
      sparseness: -1.4,
      length: 1.7,
    },
  },
  rhythmic: {
    intercept: -1.4,
    weights: {
      prominence: 0.6,
      concentration: 10.9,
      harmonic: 0.6,
      steadiness: 1.1,
      length: 0.6,
      spikiness: -1.7,
      tooSlow: -3.2,
    },
  },
  generalised: {
    intercept: 6.8,
    weights: { reach: 0.6, size: 1.2, frontal: 2.4, focality: -4.7, asymmetry: -1.3 },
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
