import { correlation } from '../stats/descriptive.ts';
import { type Connectivity, linksOf, strongestLinks } from './links.ts';

/** How alike two networks are in structure (Hu 2023, section 3.2.6). Both are 1 for equal networks. */
export interface Similarity {
  /** Pearson's r over the links. */
  correlation: number;
  /** The relative graph edit distance: the share of the strongest links that the two have in common. */
  rged: number;
}

/** Compares the networks on the electrodes that both have; NaN when those are fewer than three. */
export function networkSimilarity(a: Connectivity, b: Connectivity): Similarity {
  const common = a.electrodes.filter((name) => b.electrodes.includes(name));
  if (common.length < 3) return { correlation: NaN, rged: NaN };
  // Unnamed channels may repeat a label, so networks of one montage are compared place by place.
  const alike = a.electrodes.join() === b.electrodes.join();
  const [first, second] = [a, b].map((network) => (alike ? network.matrix : restricted(network, common)));
  const [firstLinks, secondLinks] = [first, second].map(
    (matrix) => new Set(strongestLinks(matrix).map(({ from, to }) => from * matrix.length + to)),
  );
  return {
    correlation: correlation(linksOf(first), linksOf(second)),
    rged: 1 - firstLinks.symmetricDifference(secondLinks).size / (2 * firstLinks.size),
  };
}

function restricted({ electrodes, matrix }: Connectivity, names: readonly string[]): number[][] {
  const places = names.map((name) => electrodes.indexOf(name));
  return places.map((row) => places.map((column) => matrix[row][column]));
}
