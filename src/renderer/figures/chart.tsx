import { type ECElementEvent, type ECharts, type EChartsOption, init } from 'echarts';
import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { chartTheme } from '../../shared/figures/chart-theme.ts';
import { FONT_FAMILY, usePalette } from '../state/theme.ts';

interface ChartProps {
  option: EChartsOption;
  width: number;
  height: number;
  onPick?(event: ECElementEvent): void;
}

export default function Chart({ option, width, height, onPick }: ChartProps): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts>(null);
  const palette = usePalette();
  const pick = useEffectEvent((event: ECElementEvent) => onPick?.(event));

  useEffect(() => {
    const instance = init(element.current, chartTheme(palette, FONT_FAMILY));
    instance.on('click', (event) => pick(event));
    chart.current = instance;
    return () => instance.dispose();
  }, [palette]);
  useEffect(() => chart.current?.resize({ width, height }), [width, height]);
  useEffect(
    () => chart.current?.setOption({ ...option, animation: false }, { notMerge: true }),
    [option, palette],
  );

  return <div ref={element} style={{ width, height }} />;
}
