/** The brain's voxels over all runs, and the few that stand for the rest when a map's highest point is sought. */
import { indicesOf } from '../../space/grid.ts';
import { neighboursAmong, TOUCHING } from '../../space/neighbours.ts';
import { sum } from '../../stats/descriptive.ts';
import { commonMask, type Fit, type ModelRun } from '../model/fit.ts';
import type { VoxelSeries } from '../model/least-squares.ts';

/** Voxels are named by their places in the fit's mask. */
export interface BrainSignal {
  runs: VoxelSeries[];
  scans: number;
  /** The voxels that every refit tries. */
  scouts: Int32Array;
  /** For each scout, the voxels beside it that are tried when it comes near the top. */
  followers: number[][];
  /** The voxels' residual sums of squares, in the units of `runs`. */
  residualSquares: Float32Array;
}

/** A voxel follows a scout when their changes from one volume to the next correlate this well. */
const LEAST_CORRELATION = 0.7;
const COMPARED_SCANS = 64;

export function brainSignalOf(fit: Fit, modelRuns: ModelRun[]): BrainSignal {
  const { places } = commonMask(modelRuns);
  const runs = modelRuns.map(({ prepared }, run) => ({
    signal: prepared.signal,
    width: prepared.voxels.length,
    columns: places[run],
  }));
  const residualSquares = fit.noisePercent.map((percent, place) => {
    let level = 0;
    modelRuns.forEach(({ prepared }, run) => (level += prepared.levels[places[run][place]] / runs.length));
    return fit.errorDf * ((percent * level) / 100) ** 2;
  });
  const scans = sum(modelRuns.map(({ prepared }) => prepared.scans));
  return { runs, scans, residualSquares, ...chooseScouts(fit, runs[0]) };
}

/**
 * Smoothed neighbours are much alike. A body-centred lattice holds a quarter of the voxels and touches all the
 * others; any that is unlike its neighbours on it, as all are without smoothing, is a scout itself.
 */
function chooseScouts(fit: Fit, series: VoxelSeries): Pick<BrainSignal, 'scouts' | 'followers'> {
  const { grid, voxels, inBrain } = fit;
  const brain = [...voxels.keys()].filter((place) => inBrain?.[place] !== 0);
  const isOnLattice = (place: number): boolean => {
    const [x, y, z] = indicesOf(grid, voxels[place]);
    return x % 2 === y % 2 && y % 2 === z % 2;
  };
  const followers = new Map(brain.filter(isOnLattice).map((place) => [place, [] as number[]]));
  const neighboursOf = neighboursAmong(grid, voxels, TOUCHING.faces);
  for (const place of brain.filter((each) => !followers.has(each))) {
    const leaders = neighboursOf(place).filter((other) => followers.has(other));
    if (leaders.some((other) => stepCorrelation(series, place, other) >= LEAST_CORRELATION))
      for (const leader of leaders) followers.get(leader)!.push(place);
    else followers.set(place, []);
  }
  const scouts = Int32Array.from(followers.keys()).sort();
  return { scouts, followers: Array.from(scouts, (place) => followers.get(place)!) };
}

/** Steps, because the drifts that neighbours share say nothing of a response. */
function stepCorrelation({ signal, width, columns }: VoxelSeries, first: number, second: number): number {
  const end = Math.min(signal.length, COMPARED_SCANS * width);
  let [both, squaresA, squaresB] = [0, 0, 0];
  for (let a = columns[first] + width, b = columns[second] + width; a < end; a += width, b += width) {
    const stepA = signal[a] - signal[a - width];
    const stepB = signal[b] - signal[b - width];
    both += stepA * stepB;
    squaresA += stepA * stepA;
    squaresB += stepB * stepB;
  }
  return both / Math.sqrt(squaresA * squaresB);
}
