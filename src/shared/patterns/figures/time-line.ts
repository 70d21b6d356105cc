import { endOf } from '../../../core/eeg/events.ts';
import { chart } from '../../figures/chart-parts.ts';
import type { Figure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { timeAxis } from '../../figures/time-axis.ts';
import type { TimeLine } from '../../time.ts';
import { isSeizure, type ListedPattern } from '../listing.ts';

const LANE_PX = 26;

/** One lane for each label, with a bar for each seizure or run. A point's third value is the index of its pattern. */
export function patternsTimeFigure(
  listed: readonly ListedPattern[],
  timeLine: TimeLine,
  palette: Palette,
  width = 680,
): Figure {
  const standing = [...listed.entries()].filter(([, { status }]) => status !== 'rejected');
  const lanes = [...Map.groupBy(standing, ([, { label }]) => label)];
  return chart(width, 40 + LANE_PX * lanes.length, {
    grid: { top: 8, bottom: 26, left: 104 },
    xAxis: timeAxis(timeLine, width),
    yAxis: { type: 'category', data: lanes.map(([label]) => label), inverse: true },
    series: lanes.map(([, same], lane) => {
      const color = palette.series[isSeizure(same[0][1]) ? 4 : 0];
      return {
        type: 'line',
        data: same.flatMap(([index, one]) => [[one.onset, lane, index], [endOf(one), lane, index], null]),
        // A bar narrower than a pixel still shows, and can be clicked, as its two ends.
        symbol: 'rect',
        symbolSize: [4, 14],
        showAllSymbol: true,
        itemStyle: { color },
        lineStyle: { color, width: 14, cap: 'butt' },
      };
    }),
  });
}
