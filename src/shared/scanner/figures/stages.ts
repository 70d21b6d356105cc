import { channelName } from '../../../core/eeg/recording.ts';
import type { Quality } from '../../../core/scanner/quality.ts';
import { LOW_PASS_SHARE } from '../../../core/scanner/filters.ts';
import { median, quantile } from '../../../core/stats/descriptive.ts';
import { formatNumber } from '../../format.ts';
import { clockText } from '../../time.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import { roundStep } from '../../figures/page/geometry.ts';
import type { Palette } from '../../figures/palette.ts';
import { type Box, shortened, SvgPen } from '../../figures/pen.ts';

const GUTTER = 44;
const GAP = 16;
const ROW_HEIGHT = 30;
const HEAD_HEIGHT = 22;
const FOOT_HEIGHT = 42;

type Excerpt = Quality['excerpt'];

/** The same few seconds at each stage of cleaning, side by side. */
export function stagesFigure(
  { excerpt, rateHz }: Quality,
  isPulseRemoved: boolean,
  palette: Palette,
  width = 680,
  startTime: string | null = null,
): Figure {
  const stages = [
    { title: 'Low-passed only', signals: excerpt.raw, scaledBy: excerpt.raw },
    { title: 'Gradient removed', signals: excerpt.gradientFree, scaledBy: excerpt.gradientFree },
    { title: 'Pulse removed', signals: excerpt.cleaned, scaledBy: excerpt.gradientFree },
  ].slice(0, isPulseRemoved ? 3 : 2);
  const height = Math.max(4, excerpt.channels.length) * ROW_HEIGHT;
  const rowHeight = height / excerpt.channels.length;
  const panelWidth = (width - GUTTER + GAP - 2) / stages.length - GAP;
  const pen = new SvgPen();
  excerpt.channels.forEach((channel, row) => {
    const style = { colour: palette.textMuted, anchor: 'end' } as const;
    pen.text(
      shortened(channelName(channel), GUTTER - 4),
      GUTTER - 6,
      HEAD_HEIGHT + (row + 0.5) * rowHeight + 4,
      style,
    );
  });
  stages.forEach(({ title, signals, scaledBy }, index) => {
    const box = { left: GUTTER + index * (panelWidth + GAP), top: HEAD_HEIGHT, width: panelWidth, height };
    pen.text(title, box.left, 13, { colour: palette.text, size: 12, bold: true });
    drawPanel(pen, box, excerpt, signals, scaledBy.map(rangeOf), palette);
  });
  const hasEcg = excerpt.channels.length > 1 && excerpt.channels.some(({ kind }) => kind === 'ecg');
  const note = `${formatNumber(excerpt.duration)} s from ${clockText(startTime, excerpt.onset)}, as recorded; LFF 0.5 Hz, HFF ${formatNumber(LOW_PASS_SHARE * rateHz)} Hz. Negative is up${hasEcg ? '; the ECG has its own gain' : ''}.`;
  pen.text(note, GUTTER, HEAD_HEIGHT + height + FOOT_HEIGHT - 4, { colour: palette.textMuted });
  return svgFigure(width, HEAD_HEIGHT + height + FOOT_HEIGHT, pen.elements);
}

function rangeOf(signal: Float32Array): number {
  return 2 * quantile(signal.map(Math.abs), 0.995) || 1;
}

function drawPanel(
  pen: SvgPen,
  { left, top, width, height }: Box,
  { channels, duration }: Excerpt,
  signals: readonly Float32Array[],
  ranges: readonly number[],
  palette: Palette,
): void {
  const rowHeight = height / channels.length;
  const hasOwnGain = (row: number): boolean => channels[row].kind === 'ecg' && channels.length > 1;
  const rowUv = median(ranges.filter((_, row) => !hasOwnGain(row))) * 1.15 || ranges[0];
  for (let second = 0; second <= duration; second++) {
    const x = left + (second / duration) * width;
    pen.line([x, top, x, top + height], { colour: palette.grid });
  }
  signals.forEach((signal, row) => {
    const gain = rowHeight / (hasOwnGain(row) ? ranges[row] : rowUv);
    const y = (value: number): number =>
      Math.max(top, Math.min(top + height, top + (row + 0.5) * rowHeight + value * gain));
    const points = [...signal].flatMap((value, i) => [left + (i / signal.length) * width, y(value)]);
    pen.line(points, { colour: hasOwnGain(row) ? palette.auxiliary : palette.midline, width: 0.6 });
  });
  const barUv = roundStep((rowUv * 16) / rowHeight);
  const [x, y] = [left + width, top + height + 18];
  pen.line([x, y - (barUv * rowHeight) / rowUv, x, y, x - width / duration, y], { colour: palette.text });
  pen.text(`${formatNumber(barUv)} µV, 1 s`, x - width / duration - 5, y, {
    colour: palette.textMuted,
    anchor: 'end',
  });
}
