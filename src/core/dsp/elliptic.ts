import { type Band, bandQuadratics, bilinear, type Section } from './filter-design.ts';

/**
 * The analogue low-pass prototype of order 4 with 0.1 dB of ripple and 40 dB of rejection, as Wave_clus uses:
 * one of each conjugate pair, as [real, imaginary].
 */
const ZEROS = [
  [0, 4.725186932367814],
  [0, 2.066213992022338],
];
const POLES = [
  [-0.6730612174158642, 0.5421241311439742],
  [-0.2124219671510918, 1.116180683176869],
];
const GAIN = 0.01;

/** A band-pass with eight poles: the same filter as SciPy's `ellip(4, 0.1, 40, …)`. */
export function elliptic({ lowHz, highHz }: Required<Band>, rateHz: number): Section[] {
  const [low, high] = [lowHz, highHz].map((hz) => Math.tan((Math.PI * hz) / rateHz));
  const [numerators, denominators] = [ZEROS, POLES].map((roots) =>
    roots.flatMap(([re, im]) => bandQuadratics(re, im, low, high)),
  );
  const gain = GAIN ** (1 / numerators.length);
  return numerators.map(([a, b, c], index) => bilinear([gain * a, gain * b, gain * c], denominators[index]));
}
