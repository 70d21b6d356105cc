import { butterworth, notch, type Sections } from '../dsp/filter-design.ts';
import { HIGHEST_EDGE_SHARE } from '../eeg/derived.ts';

/** The low- and high-frequency filters and the notch of an EEG machine; null is off. */
export interface DisplayFilters {
  lowHz: number | null;
  highHz: number | null;
  notchHz: number | null;
}

export const DEFAULT_FILTERS: DisplayFilters = { lowHz: 1, highHz: 70, notchHz: null };

const LOW_ORDER = 1;
const HIGH_ORDER = 2;
/** Wide enough for mains that drifts by a few tenths of a hertz. */
const NOTCH_QUALITY = 15;

/** The filters that a sampling rate leaves room for. */
export function filtersAt(filters: DisplayFilters, rateHz: number): DisplayFilters {
  const fit = (hz: number | null): number | null =>
    hz !== null && hz < HIGHEST_EDGE_SHARE * rateHz ? hz : null;
  return { lowHz: fit(filters.lowHz), highHz: fit(filters.highHz), notchHz: fit(filters.notchHz) };
}

/**
 * Sections to run forward and backward. Two passes would halve a wave at the stated frequency, so each corner
 * is moved outward until 71% is left there, as on a clinical machine.
 */
export function displaySections(filters: DisplayFilters, rateHz: number): Sections {
  const { lowHz, highHz, notchHz } = filtersAt(filters, rateHz);
  const corner = (hz: number, signedOrder: number): number => {
    const shift = (Math.SQRT2 - 1) ** (1 / (2 * signedOrder));
    return (Math.atan(Math.tan((Math.PI * hz) / rateHz) * shift) * rateHz) / Math.PI;
  };
  return [
    ...(lowHz ? butterworth(LOW_ORDER, { lowHz: corner(lowHz, LOW_ORDER) }, rateHz) : []),
    ...(highHz ? butterworth(HIGH_ORDER, { highHz: corner(highHz, -HIGH_ORDER) }, rateHz) : []),
    ...(notchHz ? notch(notchHz, rateHz, NOTCH_QUALITY) : []),
  ];
}

export function describeFilters({ lowHz, highHz, notchHz }: DisplayFilters): string {
  const hertz = (hz: number | null): string => (hz === null ? 'off' : `${hz} Hz`);
  return `LFF ${hertz(lowHz)}, HFF ${hertz(highHz)}, notch ${hertz(notchHz)}`;
}
