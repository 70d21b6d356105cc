import type { BurstImage } from '../../../core/bursts/burst-image.ts';
import type { Figure } from '../figure.ts';
import { heatMap, type HeatMap, heatMapThumbnail } from '../heat-map.ts';
import type { Palette } from '../palette.ts';

/** In thresholds. One scale for all bursts, so that their pictures can be compared. */
export const COLOUR_RANGE = 4;

function mapOf({ rows, from, to }: BurstImage, threshold: number): HeatMap {
  return {
    rows,
    x: { title: 'Time from onset (s)', from, to },
    y: { title: 'Frequency (Hz)', from: 0.5, to: rows.length + 0.5 },
    scale: { title: 'Stockwell magnitude', low: 0, high: COLOUR_RANGE * threshold },
  };
}

/** A burst's time-frequency image, with what is under the threshold faded. */
export function burstImageFigure(
  image: BurstImage,
  threshold: number,
  palette: Palette,
  width = 340,
  height = 240,
): Figure {
  const emphasis = image.rows.map((row) => row.map((power) => Number(power > threshold)));
  return heatMap({ ...mapOf(image, threshold), emphasis, width, height }, palette);
}

export function burstThumbnail(image: BurstImage, threshold: number, palette: Palette, width = 180): Figure {
  return heatMapThumbnail({ ...mapOf(image, threshold), width, height: 72 }, palette);
}
