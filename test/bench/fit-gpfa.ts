/** Refits the robust GPFA detector on the fitting half of the public recordings, and prints its `QUESTIONS`. */
import { inlineContext } from '../../src/core/analysis.ts';
import { endOf, type Span } from '../../src/core/eeg/events.ts';
import { QUESTIONS } from '../../src/core/gpfa/evidence.ts';
import { weighCandidates } from '../../src/core/gpfa/robust-detector.ts';
import type { GpfaTraits } from '../../src/core/gpfa/traits.ts';
import { gpfaBackgrounds } from '../support/gpfa-backgrounds.ts';
import { gpfaTrial, TRIAL_MONTAGES } from '../support/gpfa-trials.ts';
import '../support/kernels.ts';

/** Keeps the weights moderate and spread over the traits, so that GPFA which lacks one of them still passes. */
const PENALTY = 0.5;
/** Real GPFA has traits, such as its slow component, that these trials often leave out. */
const LEAST_WEIGHT = 0.6;
const STEPS = 4000;
const STEP_SIZE = 0.03;

const { recorded, average, bipolar, sleepLab, four } = TRIAL_MONTAGES;
const MONTAGES = [
  average,
  recorded,
  recorded,
  average,
  recorded,
  bipolar,
  recorded,
  sleepLab,
  recorded,
  four,
  recorded,
];

const overlap = (a: Span, b: Span) => Math.min(endOf(a), endOf(b)) - Math.max(a.onset, b.onset);
const examples: { traits: GpfaTraits; isGpfa: boolean }[] = [];
let seed = 0;
for (const backgrounds of Object.values(gpfaBackgrounds('fitting'))) {
  for (const background of backgrounds) {
    for (let trial = 0; trial < MONTAGES.length; trial++, seed++) {
      const { recording, truth } = gpfaTrial(background, {
        seed,
        timesSd: [2, 2.5, 3, 3, 8][seed % 5],
        highestHz: seed % 5 === 4 ? 26 : 20,
        gpfaPerMinute: [0, 3, 5, 8][seed % 4],
        decoysPerMinute: 5,
      });
      const montage = MONTAGES[seed % MONTAGES.length];
      for (const candidate of (
        await Array.fromAsync(weighCandidates(montage(recording), inlineContext()))
      ).flat()) {
        const planted = truth.find((event) => overlap(event, candidate) > -0.1);
        // The fringe of a paroxysm is neither a good example nor a bad one.
        if (planted && overlap(planted, candidate) < 0.4 * planted.duration) continue;
        examples.push({ traits: candidate.traits, isGpfa: Boolean(planted) });
      }
    }
  }
}

// Penalised maximum likelihood of the product of the answers, by gradient steps scaled as in RMSprop.
const questions = Object.values(QUESTIONS);
const terms = questions.flatMap((question, index) =>
  ['', ...Object.keys(question.weights)].map((key) => ({
    question,
    index,
    key,
    sign: Math.sign(question.weights[key] ?? 0),
    values: Float64Array.from(examples, ({ traits }) => (key ? traits[key] || 0 : 1)),
    value: Math.sign(question.weights[key] ?? 0),
    scale: 0,
  })),
);
for (let step = 0; step < STEPS; step++) {
  const logOdds = questions.map(() => new Float64Array(examples.length));
  for (const { index, values, value } of terms) values.forEach((x, i) => (logOdds[index][i] += value * x));
  const answers = logOdds.map((row) => row.map((x) => 1 / (1 + Math.exp(-x))));
  const errors = examples.map(({ isGpfa }, i) => {
    const evidence = answers.reduce((product, row) => product * row[i], 1);
    return isGpfa ? -1 : evidence / (1 + 1e-12 - evidence);
  });
  for (const term of terms) {
    let slope = term.key ? PENALTY * term.value : 0;
    for (let i = 0; i < errors.length; i++)
      slope += errors[i] * (1 - answers[term.index][i]) * term.values[i];
    term.scale = 0.99 * term.scale + 0.01 * slope ** 2;
    term.value -= (STEP_SIZE * (1 - step / STEPS) * slope) / Math.sqrt(term.scale + 1e-9);
    if (term.key && term.value * term.sign < LEAST_WEIGHT) term.value = LEAST_WEIGHT * term.sign;
  }
}
for (const { question, key, value } of terms) {
  if (key) question.weights[key] = Number(value.toFixed(1));
  else question.intercept = Number(value.toFixed(1));
}
console.log(JSON.stringify(QUESTIONS));
