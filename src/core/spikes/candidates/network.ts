/** A logistic regression with a few hidden units beside it. */
import { mix } from '../../dsp/mix.ts';
import { newSamples } from '../../release.ts';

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

/** For each network, the `logOdds` of each of many lists of inputs, in single precision. */
export function allLogOdds(
  networks: readonly Network[],
  lists: readonly (readonly number[])[],
): Float32Array[] {
  const columns = networks[0].direct.map(() => newSamples(lists.length));
  for (let at = 0; at < lists.length; at++) {
    const inputs = lists[at];
    for (let input = 0; input < inputs.length; input++) columns[input][at] = inputs[input];
  }
  columns.at(-1)!.fill(1);
  return networks.map(({ direct, hidden: all }) => {
    const hidden = all.filter(({ out }) => out !== 0);
    const units = [direct, ...hidden.map(({ weights }) => weights)];
    const [totals, ...sums] = mix(
      columns,
      units.map((weights) => [...weights.entries()]),
    );
    sums.forEach((own, unit) => addPositivePart(totals, own, hidden[unit].out));
    return totals;
  });
}

function addPositivePart(totals: Float32Array, values: Float32Array, weight: number): void {
  for (let at = 0; at < totals.length; at++) totals[at] += (weight * (values[at] + Math.abs(values[at]))) / 2;
}
