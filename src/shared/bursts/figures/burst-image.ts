import type { BurstImage } from '../../../core/bursts/burst-image.ts';
import type { Figure } from '../../figures/figure.ts';
import { colourBarFigure, heatMap, type HeatMap, heatMapThumbnail } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';

/** In thresholds. Thumbnails share this scale, so that they can be compared; a full image widens it if it must. */
const COLOUR_RANGE = 4;

function scaleFor(threshold: number): HeatMap['scale'] {
  return { title: 'Stockwell magnitude', low: 0, high: COLOUR_RANGE * threshold };
}

function mapOf({ rows, from, to }: BurstImage, threshold: number): HeatMap {
  return {
    rows,
    x: { title: 'Time from onset (s)', from, to },
    y: { title: 'Frequency (Hz)', from: 0.5, to: rows.length + 0.5 },
    scale: scaleFor(threshold),
  };
}

/** A burst's time-frequency image, with a line round what is above the threshold. */
export function burstImageFigure(
  image: BurstImage,
  threshold: number,
  palette: Palette,
  width = 340,
  height = 220,
): Figure {
  const map = mapOf(image, threshold);
  const high = Math.max(map.scale.high, ...image.rows.map((row) => Math.max(...row)));
  return heatMap({ ...map, scale: { ...map.scale, high }, outlineAbove: threshold, width, height }, palette);
}

export function burstThumbnail(image: BurstImage, threshold: number, palette: Palette, width = 180): Figure {
  return heatMapThumbnail({ ...mapOf(image, threshold), width, height: 72 }, palette);
}

export function thumbnailColourBar(threshold: number, palette: Palette): Figure {
  return colourBarFigure(scaleFor(threshold), 150, palette);
}
