import { dot } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';

export interface SignFlipTest {
  /** The square of the paired t, on 1 and n − 1 degrees of freedom. */
  f: number[];
  /** Corrected for the number of electrodes. */
  p: number[];
  permutations: number;
}

/** A pattern that ties with the data counts against them, whichever way rounding falls. */
const TIE_SHARE = 1 - 1e-9;

/**
 * Whether each electrode's differences have a mean other than zero. Each permutation swaps the sign of whole
 * events and keeps the largest F over the electrodes (Nichols and Holmes 2002). When the events are so few that
 * every pattern of signs can be tried, all are. `differences` is electrodes × events.
 */
export function signFlipTest(
  differences: readonly Float64Array[],
  most: number,
  random: Random,
): SignFlipTest {
  const count = differences[0].length;
  const squares = differences.map((values) => dot(values, values));
  const statistics = (signs: Float64Array): number[] =>
    differences.map((values, electrode) => {
      const explained = dot(values, signs) ** 2 / count;
      const residual = Math.max(squares[electrode] - explained, Number.EPSILON * squares[electrode]);
      return (explained * (count - 1)) / residual || 0;
    });

  const signs = new Float64Array(count).fill(1);
  const f = statistics(signs);
  // A pattern and its negative give the same F, so the last event keeps its sign.
  const isExact = 2 ** (count - 1) <= most;
  const permutations = isExact ? 2 ** (count - 1) : most;
  const largest = [Math.max(...f)];
  for (let pattern = 1; pattern < permutations; pattern++) {
    for (let event = 0; event < count - 1; event++) {
      signs[event] = (isExact ? (pattern >> event) & 1 : random.below(2)) ? -1 : 1;
    }
    largest.push(Math.max(...statistics(signs)));
  }
  const p = f.map((own) => largest.filter((value) => value >= own * TIE_SHARE).length / permutations);
  return { f, p, permutations };
}
