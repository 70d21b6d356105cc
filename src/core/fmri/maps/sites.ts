/** What a map's clusters are called. */
import { type BrainAnatomy, type Site, siteAt } from '../../anatomy/anatomy.ts';
import { sideOfPatch } from '../../anatomy/lobes.ts';
import { compose, determinant, distance, type Point, transform } from '../../space/affine.ts';
import { indicesOf, positionMm } from '../../space/grid.ts';
import { neighboursAmong, TOUCHING } from '../../space/neighbours.ts';
import { type Cluster, type MapPeak, peakAt, type ThresholdedMap } from './clusters.ts';

/** The side is the whole cluster's; lobe, region and position are its peak's. */
export interface NamedCluster extends Cluster, Site {
  peakSide: Site['side'];
  /** Its other summits, highest first. */
  subPeaks: (MapPeak & Site)[];
}

const MOST_SUB_PEAKS = 8;
/** Twice the usual smoothing: nearer summits are one. */
const SUB_PEAK_SPACING_MM = 16;

export function namedClusters(map: ThresholdedMap, anatomy: BrainAnatomy): NamedCluster[] {
  const { grid, voxels, inBrain } = map.fit;
  const { values } = map;
  const neighboursOf = neighboursAmong(grid, voxels, TOUCHING.edges);
  const toStandard = compose(anatomy.toStandard, grid.affine);
  const mmOf = (place: number): Point => positionMm(grid, voxels[place]);
  const summitsOf = ({ members }: Cluster): number[] => {
    const summits = members
      .filter(
        (place) =>
          inBrain?.[place] !== 0 && neighboursOf(place).every((other) => values[other] <= values[place]),
      )
      .sort((a, b) => values[b] - values[a]);
    const chosen = [members[0]];
    for (const place of summits)
      if (chosen.every((other) => distance(mmOf(place), mmOf(other)) >= SUB_PEAK_SPACING_MM))
        chosen.push(place);
    return chosen.slice(1, MOST_SUB_PEAKS + 1);
  };
  return map.clusters.map((cluster) => {
    const site = siteAt(anatomy, cluster.peakMm);
    const side = sideOfPatch(
      cluster.members.map((place) => transform(toStandard, indicesOf(grid, voxels[place]))),
      Math.abs(determinant(grid.affine)),
    );
    const isPeakAcross = [side, site.side].includes('left') && [side, site.side].includes('right');
    return {
      ...cluster,
      ...site,
      side: isPeakAcross ? 'bilateral' : side,
      peakSide: site.side,
      subPeaks: summitsOf(cluster).map((place) => ({
        ...peakAt(map, place),
        ...siteAt(anatomy, mmOf(place)),
      })),
    };
  });
}
