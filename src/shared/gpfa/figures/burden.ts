import type { Span } from '../../../core/eeg/events.ts';
import { type Burden, burdenOverTime } from '../../../core/gpfa/burden.ts';
import type { GpfaVerdicts } from '../verdicts.ts';
import { formatDuration } from '../../format.ts';
import { clockText } from '../../time.ts';
import { comparingChart } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';

export interface BurdenPlot extends Omit<GpfaVerdicts, 'verdicts'> {
  searched: readonly Span[];
  startTime: string | null;
  measure: keyof Burden;
}

const BURDEN_TITLES: Record<keyof Burden, string> = {
  perHour: 'Events an hour',
  secondsPerHour: 'Seconds an hour',
};

/** A bar for each bin of `burdenOverTime`, with confirmed events under unreviewed ones. */
export function burdenFigure(plot: BurdenPlot, palette: Palette, width = 680): Figure {
  const bins = burdenOverTime([], plot.searched);
  const bars = [
    { name: 'Marked or accepted', events: plot.confirmed, opacity: 1 },
    { name: 'Proposed', events: plot.unreviewed, opacity: 0.42 },
  ];
  return comparingChart(width, 250, {
    grid: { top: 36, left: 60 },
    xAxis: {
      type: 'category',
      name: `Start of each ${formatDuration(bins[0].duration)}`,
      data: bins.map(({ onset }) => clockText(plot.startTime, onset).slice(0, -3)),
    },
    yAxis: { name: BURDEN_TITLES[plot.measure], nameGap: 42, minInterval: 1 },
    series: bars.map(({ name, events, opacity }) => ({
      type: 'bar',
      name,
      stack: 'burden',
      barMaxWidth: 48,
      itemStyle: { color: palette.series[1], opacity },
      data: burdenOverTime(events, plot.searched).map((bin) => Number(bin[plot.measure].toFixed(1))),
    })),
  });
}
