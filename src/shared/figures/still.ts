import { init } from 'echarts';
import { chartTheme } from './chart-theme.ts';
import type { Figure, StillFigure } from './figure.ts';
import { LIGHT } from './palette.ts';

/** Turns a chart into plain SVG for paper or a file; other figures are already still. */
export function stillOf(figure: Figure): StillFigure {
  if (figure.kind !== 'chart') return figure;
  const { option, width, height } = figure;
  const chart = init(null, chartTheme(LIGHT, 'sans-serif'), { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({ ...option, animation: false });
    return {
      kind: 'svg',
      width,
      height,
      svg: chart.renderToSVGString().replace(/<style[\s\S]*?<\/style>/, ''),
    };
  } finally {
    chart.dispose();
  }
}
