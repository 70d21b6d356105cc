import type { ThresholdRule } from '../parameters.ts';
import type { Point } from '../../space/affine.ts';
import { type Grid, indicesOf, positionMm, stridesOf, voxelCount } from '../../space/grid.ts';
import type { StatisticMap } from './maps.ts';
import { clusterPFwe, criticalHeight, peakPFwe } from './random-field.ts';
import { strongestAt } from './response.ts';

export interface Cluster {
  /** Places in the fit's mask, the peak first. */
  members: number[];
  pFwe: number;
  peak: number;
  peakPFwe: number;
  peakMm: Point;
  /** Whether the signal at the peak rises or falls after an event. */
  change: 'increase' | 'decrease';
}

export interface ThresholdedMap extends StatisticMap {
  threshold: number;
  /** Those that pass the rule, highest peak first: the first holds the global maximum. */
  clusters: Cluster[];
}

/** Voxels that share a face or an edge. */
const NEIGHBOURS = Array.from({ length: 27 }, (_, index) =>
  [index % 3, Math.floor(index / 3) % 3, Math.floor(index / 9)].map((step) => step - 1),
).filter((steps) => steps.includes(0) && steps.some((step) => step !== 0));

export function thresholdMap(map: StatisticMap, rule: ThresholdRule): ThresholdedMap {
  const { fit, field, values, tested } = map;
  const threshold = criticalHeight(field, rule.voxelP);
  const voxelsPerResel = fit.fwhmVoxels.reduce((product, fwhm) => product * fwhm);
  const above: number[] = [];
  for (let place = 0; place < values.length; place++) if (values[place] > threshold) above.push(place);
  above.sort((a, b) => values[b] - values[a]);
  const clusters = connectedGroups(fit.grid, fit.voxels, above)
    .map((members): Cluster => {
      const [top] = members;

      return {
        members,
        pFwe: clusterPFwe(field, fit.resels, threshold, members.length / voxelsPerResel),
        peak: values[top],
        peakPFwe: peakPFwe(field, fit.resels, values.length, values[top]),
        peakMm: positionMm(fit.grid, fit.voxels[top]),
        change: strongestAt(tested, top).t[top] > 0 ? 'increase' : 'decrease',
      };
    })
    .filter(({ pFwe, members }) =>
      rule.clusterRule === 'corrected' ? pFwe < rule.clusterP : members.length >= rule.minVoxels,
    );
  return { ...map, threshold, clusters };
}

/** Each group starts with whichever of its places comes first in `places`. */
function connectedGroups(grid: Grid, voxels: Int32Array, places: number[]): number[][] {
  const waiting = new Int32Array(voxelCount(grid)).fill(-1);
  for (const place of places) waiting[voxels[place]] = place;
  const [nx, ny] = grid.shape;
  const [, row, slice] = stridesOf(grid);
  const neighbours = NEIGHBOURS.map(([dx, dy, dz]) => ({ dx, dy, offset: dx + dy * row + dz * slice }));
  const groups: number[][] = [];
  for (const seed of places) {
    if (waiting[voxels[seed]] < 0) continue;
    waiting[voxels[seed]] = -1;
    const group = [seed];
    for (const place of group) {
      const [x, y] = indicesOf(grid, voxels[place]);
      for (const { dx, dy, offset } of neighbours) {
        const next = voxels[place] + offset;
        if (x + dx < 0 || x + dx >= nx || y + dy < 0 || y + dy >= ny || !(waiting[next] >= 0)) continue;
        group.push(waiting[next]);
        waiting[next] = -1;
      }
    }
    groups.push(group);
  }
  return groups;
}

/** The map with 0 outside its clusters. */
export function survivingValues({ values, clusters }: ThresholdedMap): Float32Array {
  const surviving = new Float32Array(values.length);
  for (const { members } of clusters) for (const place of members) surviving[place] = values[place];
  return surviving;
}
