import type { BurstCluster } from '../../../core/bursts/clusters.ts';
import { type FeatureKey, FEATURES } from '../../../core/bursts/features.ts';
import { clamp } from '../../../core/stats/descriptive.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';

const Z_LIMIT = 3;
const ROW_PX = 17;

/** Every cluster's centroid, as a row of z-scores. */
export function centroidsFigure(
  clusters: readonly Pick<BurstCluster, 'zScores'>[],
  keys: readonly FeatureKey[],
  palette: Palette,
  width = 680,
): Figure {
  return heatMap(
    {
      rows: clusters.map(({ zScores }) => zScores),
      x: { labels: keys.map((key) => FEATURES[key].title.split(' ')[0]) },
      y: { title: 'Cluster', labels: clusters.map((_, index) => String(index + 1)) },
      scale: { title: 'Z-score', low: -Z_LIMIT, high: Z_LIMIT, kind: 'diverging' },
      width,
      height: Math.max(140, 50 + ROW_PX * clusters.length),
    },
    palette,
  );
}

/** One centroid as bars above and below the mean of all bursts, cut at three standard deviations. */
export function centroidBars(
  { zScores }: BurstCluster,
  keys: readonly FeatureKey[],
  palette: Palette,
  width = 180,
): Figure {
  const [zero, pixelsPerZ, height] = [28, 9, 58];
  const step = width / keys.length;
  const pen = new SvgPen();
  zScores.forEach((z, index) => {
    const size = pixelsPerZ * clamp(z, -Z_LIMIT / 2, Z_LIMIT);
    const bar = {
      left: (index + 0.15) * step,
      top: zero - Math.max(0, size),
      width: 0.7 * step,
      height: Math.abs(size),
    };
    pen.box(bar, palette.series[z > 0 ? 1 : 0]);
    pen.text(FEATURES[keys[index]].letter, (index + 0.5) * step, height - 3, {
      colour: palette.textMuted,
      anchor: 'middle',
    });
  });
  pen.line([0, zero, width, zero], { colour: palette.borderStrong });
  return svgFigure(width, height, pen.elements);
}
