/** The highest F, T and minus T in the brain for many refits at once. */
import { images } from '../../kernels/images.ts';
import type { ChancePeaks } from '../model/fit.ts';
import type { BrainSignal } from './brain-signal.ts';
import type { Refit } from './refits.ts';

const BLOCK_VOXELS = 120;
/**
 * Followers are tried where their scout reaches this share of the highest value so far, on the scale of T. On two
 * real runs that finds the very same peak as trying every voxel in 97 to 100% of refits.
 */
const NEAR_THE_TOP = 0.72;

/** The best of each refit so far, each as explained over unexplained sum of squares, which F and T² are multiples of. */
class Records {
  readonly f: Float64Array;
  readonly rise: Float64Array;
  readonly fall: Float64Array;

  constructor(count: number) {
    [this.f, this.rise, this.fall] = [0, 1, 2].map(() => new Float64Array(count));
  }

  /** From the shares of a voxel's sum of squares that all columns explain, and (signed, as a root) the canonical one. */
  enter(refit: number, explained: number, canonical: number): void {
    const left = Math.max(1e-6, 1 - explained);
    const side = canonical > 0 ? this.rise : this.fall;
    this.f[refit] = Math.max(this.f[refit], explained / left);
    side[refit] = Math.max(side[refit], (canonical * canonical) / left);
  }

  isNearTheTop(refit: number, explained: number, canonical: number): boolean {
    const least = NEAR_THE_TOP * NEAR_THE_TOP * (1 - explained);
    const side = canonical > 0 ? this.rise : this.fall;
    return explained > least * this.f[refit] || canonical * canonical > least * side[refit];
  }

  /** No voxel with less of its sum of squares explained is near the top, since the canonical part is within that. */
  leastExplained(refit: number, readsT: boolean): number {
    const lowest = readsT ? Math.min(this.f[refit], this.rise[refit], this.fall[refit]) : this.f[refit];
    const ratio = NEAR_THE_TOP * NEAR_THE_TOP * lowest;
    return ratio / (1 + ratio);
  }
}

/** Copies voxels' series into the columns of `block`, each scaled so that its sum of squares under the null is 1. */
function gather(
  { runs }: BrainSignal,
  places: ArrayLike<number>,
  scales: Float32Array,
  block: Float32Array,
): void {
  let to = 0;
  const scale = Float32Array.from(places, (place) => scales[place]);
  for (const { signal, width, columns } of runs) {
    const from = Int32Array.from(places, (place) => columns[place]);
    for (let row = 0; row < signal.length; row += width, to += BLOCK_VOXELS) {
      for (let i = 0; i < from.length; i++) block[to + i] = scale[i] * signal[row + from[i]];
    }
  }
}

/** Enters one refit's `scores` at a block of scouts, and adds those that come near the top to `leads`. */
function enterScouts(
  records: Records,
  refit: number,
  scores: Float32Array,
  rank: number,
  firstScout: number,
  count: number,
  leads: number[],
): void {
  // T is not read from a test of several conditions.
  const readsT = rank <= 3;
  const least = records.leastExplained(refit, readsT);
  const start = refit * rank * BLOCK_VOXELS;
  const end = start + rank * BLOCK_VOXELS;
  for (let i = 0; i < count; i++) {
    let explained = 0;
    for (let at = start + i; at < end; at += BLOCK_VOXELS) explained += scores[at] * scores[at];
    if (explained < least) continue;
    const canonical = readsT ? scores[end - BLOCK_VOXELS + i] : 0;
    if (!records.isNearTheTop(refit, explained, canonical)) continue;
    records.enter(refit, explained, canonical);
    leads.push(firstScout + i, refit, explained, canonical);
  }
}

/** `totalSquares` is what each voxel has left when only the columns that are not tested are taken out. */
export function highestValues(
  brain: BrainSignal,
  totalSquares: Float32Array,
  refits: readonly Refit[],
  errorDf: number,
): ChancePeaks['peaks'] {
  const { scans, scouts, followers } = brain;
  const rank = refits[0].weights.length;
  const kernel = images();
  const { weights, block, turned, scores } = kernel.scratch({
    weights: [Float32Array, refits.length * rank * scans],
    block: [Float32Array, scans * BLOCK_VOXELS],
    turned: [Float32Array, scans * BLOCK_VOXELS],
    scores: [Float32Array, refits.length * rank * BLOCK_VOXELS],
  });
  refits.flatMap((refit) => refit.weights).forEach((row, index) => weights.set(row, index * scans));
  const scales = totalSquares.map((squares) => (squares > 0 ? squares ** -0.5 : 0));
  const records = new Records(refits.length);

  // Four numbers for each time that a scout came near the top: scout, refit, explained, canonical.
  const leads: number[] = [];
  for (let first = 0; first < scouts.length; first += BLOCK_VOXELS) {
    const places = scouts.subarray(first, first + BLOCK_VOXELS);
    gather(brain, places, scales, block);
    kernel.call.multiply(
      weights.byteOffset,
      block.byteOffset,
      scores.byteOffset,
      refits.length * rank,
      scans,
      BLOCK_VOXELS,
    );
    for (let refit = 0; refit < refits.length; refit++)
      enterScouts(records, refit, scores, rank, first, places.length, leads);
  }

  const wanted = new Map<number, Set<number>>();
  for (let at = 0; at < leads.length; at += 4) {
    if (!records.isNearTheTop(leads[at + 1], leads[at + 2], leads[at + 3])) continue;
    for (const place of followers[leads[at]])
      wanted.set(place, (wanted.get(place) ?? new Set<number>()).add(leads[at + 1]));
  }
  const tried = Int32Array.from(wanted.keys()).sort();
  for (let first = 0; first < tried.length; first += BLOCK_VOXELS) {
    const places = tried.subarray(first, first + BLOCK_VOXELS);
    gather(brain, places, scales, block);
    kernel.call.transpose(block.byteOffset, turned.byteOffset, scans, BLOCK_VOXELS);
    places.forEach((place, i) => {
      for (const refit of wanted.get(place)!) {
        let explained = 0;
        let score = 0;
        for (let row = refit * rank; row < (refit + 1) * rank; row++) {
          score = kernel.call.dot(
            weights.byteOffset + 4 * row * scans,
            turned.byteOffset + 4 * i * scans,
            scans,
          );
          explained += score * score;
        }
        records.enter(refit, explained, rank > 3 ? 0 : score);
      }
    });
  }
  const asT = (ratio: number): number => Math.sqrt(errorDf * ratio);
  return {
    F: Float32Array.from(records.f, (ratio) => (errorDf * ratio) / rank),
    'T+': Float32Array.from(records.rise, asT),
    'T-': Float32Array.from(records.fall, asT),
  };
}
