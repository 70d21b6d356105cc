/** The corrections being edited in the Channels dialog. */
import type { ChannelCorrection, Corrections } from '../../core/eeg/recording.ts';
import type { Calibration } from '../../core/formats/calibration.ts';
import { quantile } from '../../core/stats/descriptive.ts';

/** An undefined value takes a correction back, and none is left empty, so that no change is stored as none. */
export function tidied<T extends object>(corrections: T): T {
  const isSet = (value: unknown): boolean =>
    value !== undefined && !(typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(corrections).filter(([, value]) => isSet(value))) as T;
}

export function withChannel(draft: Corrections, index: number, change: ChannelCorrection): Corrections {
  const channel = tidied({ ...draft.channels?.[index], ...change });
  return tidied({ ...draft, channels: tidied({ ...draft.channels, [index]: channel }) });
}

/** Electrodes that two good EEG channels claim against one reference. The analyses use only the first. */
export function repeatedElectrodes(calibrations: readonly Calibration[]): string[] {
  const eeg = calibrations
    .map(({ channel }) => channel)
    .filter(({ kind, bad, electrode }) => kind === 'eeg' && !bad && electrode);
  const groups = Map.groupBy(eeg, ({ electrode, reference }) =>
    [electrode, reference].filter(Boolean).join('-'),
  );
  return [...groups].filter(([, channels]) => channels.length > 1).map(([name]) => name);
}

/** The spread of the middle 96% of the values, which one electrode pop does not change. */
export function swingOf(values: Float32Array): number {
  return values.length > 0 ? quantile(values, 0.98) - quantile(values, 0.02) : NaN;
}

/** SVG points in a unit square, with negative up. */
export function glimpsePoints(values: Float32Array, inverted: boolean): string {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return Array.from(values, (value, i) => {
    const share = high > low ? (value - low) / (high - low) : 0.5;
    return `${(i / values.length).toFixed(3)},${(inverted ? 1 - share : share).toFixed(2)}`;
  }).join(' ');
}
