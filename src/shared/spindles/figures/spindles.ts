import type { SpindlesResult } from '../../../core/spindles/spindles.analysis.ts';
import { electrodePosition } from '../../../core/eeg/electrodes.ts';
import { FEWEST_MAPPED_ELECTRODES } from '../../../core/review/field.ts';
import type { Figure } from '../../figures/figure.ts';
import { headPlotFigure } from '../../figures/head-plot.ts';
import type { Palette } from '../../figures/palette.ts';
import type { FrequencyDots } from '../../figures/frequency-dots.ts';
import type { TimeLine } from '../../time.ts';

export function spindleDots({ events }: SpindlesResult, timeLine: TimeLine): FrequencyDots {
  const dots = events.map(({ onset, peakHz }) => ({ onset, hz: peakHz }));
  const lowest = dots.reduce((least, { hz }) => Math.min(least, Math.floor(hz)), 11);
  const highest = dots.reduce((most, { hz }) => Math.max(most, Math.ceil(hz)), 16);
  return { events: dots, rangeHz: [lowest, highest], timeLine };
}

export function canMapSpindles({ byChannel }: SpindlesResult): boolean {
  return byChannel.filter(({ name }) => electrodePosition(name)).length >= FEWEST_MAPPED_ELECTRODES;
}

export function spindleFieldFigure({ byChannel }: SpindlesResult, palette: Palette, size = 220): Figure {
  const [electrodes, values] = [
    byChannel.map(({ name }) => name),
    byChannel.map(({ perMinute }) => perMinute),
  ];
  return headPlotFigure({ electrodes, values, scale: 'statistic', unit: 'per min' }, palette, { size });
}
