/** Fits a `Network` by penalised maximum likelihood, with Adam (Kingma and Ba 2015). */
import type { Network } from '../../../src/core/spikes/candidates/network.ts';
import { mean, standardDeviation, sum } from '../../../src/core/stats/descriptive.ts';
import { Random } from '../../../src/core/stats/random.ts';

/** A discharge has a row for each of its waves, and is found if any of them is. The fit starts from the first. */
export interface Example {
  rows: number[][];
  isDischarge: boolean;
  weight: number;
}

interface Settings {
  units: number;
  /** On the squares of the weights of standardised inputs. */
  penalty: number;
  steps: number;
  /** The chance that a discharge looks like nothing at all, so that hopeless ones do not bend the fit. */
  buried?: number;
}

const BATCH = 256;
const STEP_SIZE = 0.02;
/** An example that is this nearly right is passed over, which halves the work. */
const NEGLIGIBLE = 0.002;

export function fitNetwork(examples: readonly Example[], settings: Settings): Network {
  const { units, penalty, steps, buried = 0 } = settings;
  const random = new Random(1);
  const draw = drawerOf(examples, random);
  const sample = Array.from({ length: 2000 }, () => draw().rows[0]);
  const columns = sample[0].map((_, input) => sample.map((row) => row[input]));
  const [centres, spreads] = [columns.map(mean), columns.map((column) => standardDeviation(column) || 1)];
  const size = centres.length + 1;
  // The direct weights, each unit's, and then the units' weights on the output.
  const outAt = (units + 1) * size;
  const weights = Float64Array.from({ length: outAt + units }, (_, at) =>
    at < size ? 0 : 0.15 * random.normal(),
  );
  const [slope, speed, energy] = [0, 1, 2].map(() => new Float64Array(weights.length));
  const [inputs, sums] = [new Float64Array(size).fill(1), new Float64Array(units + 1)];

  const forward = (row: number[]) => {
    for (let input = 0; input < size - 1; input++)
      inputs[input] = (row[input] - centres[input]) / spreads[input];
    let total = 0;
    for (let unit = 0; unit <= units; unit++) {
      // Four sums at once are twice as quick as one.
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      let input = 0;
      let at = unit * size;
      for (; input + 4 <= size; input += 4, at += 4) {
        a += weights[at] * inputs[input];
        b += weights[at + 1] * inputs[input + 1];
        c += weights[at + 2] * inputs[input + 2];
        d += weights[at + 3] * inputs[input + 3];
      }
      for (; input < size; input++, at++) a += weights[at] * inputs[input];
      const value = a + b + c + d;
      sums[unit] = value;
      total += unit === 0 ? value : weights[outAt + unit - 1] * Math.max(0, value);
    }
    return total;
  };
  const learn = ({ rows, isDischarge }: Example, mayChoose: boolean) => {
    let best = rows[0];
    if (rows.length > 1 && mayChoose) {
      const odds = rows.map(forward);
      best = rows[odds.indexOf(Math.max(...odds))];
    }
    const chance = 1 / (1 + Math.exp(-forward(best)));
    const error = (isDischarge ? (chance - 1) * (chance / (chance + buried) || 0) : chance) / BATCH;
    if (Math.abs(error) < NEGLIGIBLE / BATCH) return;
    for (let unit = 0; unit <= units; unit++) {
      if (unit > 0 && sums[unit] <= 0) continue;
      if (unit > 0) slope[outAt + unit - 1] += error * sums[unit];
      const share = unit > 0 ? error * weights[outAt + unit - 1] : error;
      for (let input = 0; input < size; input++) slope[unit * size + input] += share * inputs[input];
    }
  };
  for (let step = 1; step <= steps; step++) {
    for (let at = 0; at < slope.length; at++)
      slope[at] = at < outAt && at % size === size - 1 ? 0 : penalty * weights[at];
    for (let drawn = 0; drawn < BATCH; drawn++) learn(draw(), step > steps / 6);
    const stride = (STEP_SIZE * (1 - step / steps) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    for (let at = 0; at < slope.length; at++) {
      speed[at] += 0.1 * (slope[at] - speed[at]);
      energy[at] += 0.001 * (slope[at] ** 2 - energy[at]);
      weights[at] -= (stride * speed[at]) / (Math.sqrt(energy[at]) + 1e-8);
    }
  }

  const unscaled = (unit: number) => {
    const own = spreads.map((spread, input) => weights[unit * size + input] / spread);
    return [
      ...own,
      weights[(unit + 1) * size - 1] - sum(own.map((weight, input) => weight * centres[input])),
    ];
  };
  return {
    direct: unscaled(0),
    hidden: Array.from({ length: units }, (_, unit) => ({
      weights: unscaled(unit + 1),
      out: weights[outAt + unit],
    })),
  };
}

/** Draws examples as often as they weigh. */
function drawerOf(examples: readonly Example[], random: Random) {
  const stride = sum(examples.map(({ weight }) => weight)) / (8 * examples.length);
  const urn: Example[] = [];
  let total = 0;
  for (const example of examples)
    for (total += example.weight; urn.length * stride < total;) urn.push(example);
  return () => urn[random.below(urn.length)];
}
