import { spreadOut } from '../../core/stats/sampling.ts';
import type { TimeLine } from '../time.ts';
import { chart, selectionRing } from './chart-parts.ts';
import type { Figure } from './figure.ts';
import type { Palette } from './palette.ts';
import { timeAxis } from './time-axis.ts';

export interface FrequencyDots {
  events: readonly { onset: number; hz: number }[];
  rangeHz: readonly [number, number];
  timeLine: TimeLine;
  selected?: number;
}

/** More than this cover one another, and make the chart slow. */
const MOST_DOTS = 3000;

/** Each event's frequency along the recording. A dot's third value is the index of its event. */
export function frequencyDotsFigure(plot: FrequencyDots, palette: Palette, width = 680): Figure {
  const dots = plot.events.map(({ onset, hz }, index) => [onset, hz, index]);
  const [min, max] = plot.rangeHz;
  return chart(width, 220, {
    grid: { top: 12, bottom: 26 },
    xAxis: timeAxis(plot.timeLine, width),
    yAxis: { name: 'Peak frequency (Hz)', min, max, nameGap: 32 },
    series: [
      {
        type: 'scatter',
        data: spreadOut(dots, MOST_DOTS),
        symbolSize: 7,
        progressive: 0,
        itemStyle: { color: palette.series[0], opacity: 0.6 },
      },
      selectionRing(dots, plot.selected, palette),
    ],
  });
}
