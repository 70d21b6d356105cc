/** A logistic regression with a few hidden units beside it. */

export interface Network {
  /** The weight of each input on the log odds, and last the constant. */
  direct: number[];
  /** The same for each hidden unit, whose positive part adds to the log odds with the weight `out`. */
  hidden: { weights: number[]; out: number }[];
}

function weighted(weights: readonly number[], inputs: readonly number[]): number {
  let total = weights[inputs.length];
  for (let index = 0; index < inputs.length; index++) total += weights[index] * inputs[index];
  return total;
}

export function logOdds({ direct, hidden }: Network, inputs: readonly number[]): number {
  let total = weighted(direct, inputs);
  for (const { weights, out } of hidden) total += out * Math.max(0, weighted(weights, inputs));
  return total;
}
