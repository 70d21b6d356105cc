/** A logistic regression with a few hidden units beside it. */

export interface Network {
  /** The weight of each input on the log odds, and last the constant. */
  direct: number[];
  /** The same for each hidden unit, whose positive part adds to the log odds with the weight `out`. */
  hidden: { weights: number[]; out: number }[];
}

function weighted(weights: readonly number[], inputs: readonly number[]): number {
  // Two sums at once, since each addition waits for the last.
  let even = weights[inputs.length];
  let odd = 0;
  let index = 1;
  for (; index < inputs.length; index += 2) {
    even += weights[index - 1] * inputs[index - 1];
    odd += weights[index] * inputs[index];
  }
  return even + odd + (index === inputs.length ? weights[index - 1] * inputs[index - 1] : 0);
}

export function logOdds({ direct, hidden }: Network, inputs: readonly number[]): number {
  let total = weighted(direct, inputs);
  for (const { weights, out } of hidden) total += out * Math.max(0, weighted(weights, inputs));
  return total;
}
