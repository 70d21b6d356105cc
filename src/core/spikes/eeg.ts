/** The view of a recording that every spike method works on. */
import { butterworth, MAINS_HZ, notch, type Sections } from '../dsp/filter-design.ts';
import { averageReferenced, filtered, picked, resampled } from '../eeg/derived.ts';
import { type EegLayout, FEWEST_TO_AVERAGE, HIGHEST_RATE_HZ, unflatLayout } from '../eeg/eeg-block.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { brainChannels, brainEeg } from '../eeg/scalp.ts';
import { alongShafts, hasContacts } from '../eeg/shafts.ts';
import { InputError } from '../errors.ts';
import { reusingSamples } from '../release.ts';

/** Below this a spike of 30 ms can fall between two samples. */
const LOWEST_RATE_HZ = 64;
const LOW_HZ = 1;
const HIGH_HZ = 45;
/** Wide notches ring for less time than a spike lasts. */
const NOTCH_QUALITY = 4;
/** Epochs are short and many, so their margins are most of what is read. Blocks have margins of their own. */
const SEAM_SHARE = 3e-3;

/** One row of samples for each channel of a layout. */
export type Signals = Float32Array[];

/** The good scalp channels and pairs of contacts, less the flat ones, whose names come back too. */
export function layoutOf(file: Recording): { layout: EegLayout; flat: string[] } {
  const recording = alongShafts(file);
  const { rateHz } = brainEeg(file, HIGHEST_RATE_HZ).channels[0];
  if (rateHz < LOWEST_RATE_HZ) {
    throw new InputError(
      `Spikes need a sampling rate of ${LOWEST_RATE_HZ} Hz or more, and this EEG has ${rateHz} Hz.`,
    );
  }
  const { layout, flat } = unflatLayout(recording, brainChannels(recording.channels), rateHz);
  return { layout: { ...layout, averaged: layout.averaged && !hasContacts(file.channels) }, flat };
}

export function narrowedTo(layout: EegLayout, names: readonly string[]): EegLayout {
  const kept = [...layout.names.keys()].filter((slot) => names.includes(layout.names[slot]));
  return {
    ...layout,
    channels: kept.map((slot) => layout.channels[slot]),
    names: kept.map((slot) => layout.names[slot]),
    averaged: layout.averaged && kept.length >= FEWEST_TO_AVERAGE,
  };
}

function searchBand(rateHz: number): Sections {
  const fits = (hz: number): boolean => hz < 0.48 * rateHz;
  return [
    ...butterworth(2, { lowHz: LOW_HZ }, rateHz),
    ...(fits(HIGH_HZ) ? butterworth(2, { highHz: HIGH_HZ }, rateHz) : []),
    ...MAINS_HZ.filter(fits).flatMap((hz) => notch(hz, rateHz, NOTCH_QUALITY)),
  ];
}

/** The layout's channels, referenced and filtered. What was not recorded reads as zero. */
export function spikeEeg(recording: Recording, layout: EegLayout, band = searchBand): Recording {
  const view = (source: Recording): Recording => {
    const scalp = resampled(picked(alongShafts(source), layout.channels), layout.rateHz);
    return filtered(layout.averaged ? averageReferenced(scalp) : scalp, band, SEAM_SHARE);
  };
  const [direct, repaired] = [view(recording), view(withoutDropouts(recording))];
  return {
    ...direct,
    read(channels, start, count) {
      const signals = direct.read(channels, start, count);
      // One missing sample spreads through a zero-phase filter to both ends.
      const whole = signals.every((signal) => Number.isFinite(signal[0] + signal[count - 1]));
      return whole ? signals : repaired.read(channels, start, count).map((row) => row.map((x) => x || 0));
    },
  };
}

/** Files of floating-point samples can hold NaN where the amplifier dropped out; the last value stands in. */
function withoutDropouts(recording: Recording): Recording {
  const { channels, durationSeconds, segments } = recording;
  const hold = (signal: Float32Array): Float32Array => {
    let last = signal.find(Number.isFinite) ?? 0;
    return signal.map((value) => (last = Number.isFinite(value) ? value : last));
  };
  return { channels, durationSeconds, segments, read: (...window) => recording.read(...window).map(hold) };
}

/** Every channel from `before` samples ahead of a moment to `after` samples past it. */
export function readEpoch(eeg: Recording, onsetSeconds: number, before: number, after: number): Signals {
  const centre = Math.round(onsetSeconds * eeg.channels[0].rateHz);
  const length = before + after;
  // One copy, so that a kept epoch holds on to neither the filter's margins nor a piece of memory for each channel.
  const epoch = new Float32Array(eeg.channels.length * length);
  reusingSamples(() =>
    eeg
      .read(allChannels(eeg), centre - before, length)
      .forEach((row, channel) => epoch.set(row, channel * length)),
  );
  return rowsOf(epoch, eeg.channels.length);
}

/** Views of so many equal parts. */
export function rowsOf(values: Float32Array, count: number): Signals {
  const length = values.length / count;
  return Array.from({ length: count }, (_, row) => values.subarray(row * length, (row + 1) * length));
}

export function cut(signals: Signals, start: number, length: number): Signals {
  return signals.map((row) => row.subarray(start, start + length));
}
