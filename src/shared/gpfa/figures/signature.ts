import { SIGNATURE, type GpfaSignature } from '../../../core/gpfa/signature.ts';
import type { Figure } from '../../figures/figure.ts';
import { headPlotFigure } from '../../figures/head-plot.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';

/** Above this the slow component, which is far larger, has no say in the colour scale. */
const FAST_FROM_HZ = 6;
const BOX_SECONDS = [0, 2] as const;

/** The mean spectrogram around the events, with the patient's two bands boxed. */
export function signatureFigure(
  { rows, bands }: Pick<GpfaSignature, 'rows' | 'bands'>,
  palette: Palette,
  width = 440,
): Figure {
  const limit = Math.max(...rows.slice(FAST_FROM_HZ).map((row) => Math.max(...row))) || 1;
  const reach = SIGNATURE.reachSeconds + SIGNATURE.hopSeconds / 2;
  return heatMap(
    {
      rows,
      x: { title: 'Time from onset (s)', from: -reach, to: reach },
      y: { title: 'Frequency (Hz)', from: -0.5, to: SIGNATURE.highestHz + 0.5 },
      scale: { title: 'Power less its mean (µV²/Hz)', low: -limit, high: limit, kind: 'diverging' },
      boxes: bands?.map(({ lowHz, highHz }) => ({ x: BOX_SECONDS, y: [lowHz, highHz] })),
      width,
      height: 260,
    },
    palette,
  );
}

export function fastFieldFigure({ gains }: GpfaSignature, palette: Palette, size = 240): Figure {
  const [electrodes, values] = [gains.map(({ name }) => name), gains.map(({ powerUv2 }) => powerUv2)];
  return headPlotFigure({ electrodes, values, scale: 'statistic', unit: 'µV²' }, palette, { size });
}
