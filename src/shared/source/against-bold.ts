/** A source beside its class's BOLD map. */
import { compose, distance, IDENTITY, invert, type Point, transform } from '../../core/space/affine.ts';
import { positionMm } from '../../core/space/grid.ts';
import type { NamedCluster } from '../../core/fmri/maps/sites.ts';
import { type ClusterOverlay, overlayOf } from '../fmri/figures/layers.ts';
import { leadingMap, type StudyFinding } from '../fmri/findings.ts';

export interface ClusterDistance {
  cluster: NamedCluster;
  toPeakMm: number;
  /** To its nearest voxel. */
  toEdgeMm: number;
}

/** The clusters where the T1 has them, and how far each lies from a source in the T1. */
export function againstBold(
  finding: StudyFinding,
  t1Mm: Point,
): { overlay: ClusterOverlay; distances: ClusterDistance[] } {
  const toT1 = finding.model.toT1 ?? IDENTITY;
  const map = leadingMap(finding);
  const { grid, voxels } = map.fit;
  const mm = transform(invert(toT1), t1Mm);
  return {
    overlay: { ...overlayOf(map), grid: { ...grid, affine: compose(toT1, grid.affine) } },
    distances: map.clusters.map((cluster) => ({
      cluster,
      toPeakMm: distance(mm, cluster.peakMm),
      toEdgeMm: Array.from(cluster.members).reduce(
        (least, place) => Math.min(least, distance(mm, positionMm(grid, voxels[place]))),
        Infinity,
      ),
    })),
  };
}
