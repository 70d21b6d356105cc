/** The voltage over the scalp, at a moment or around a set of events. */
import { averageReferenced, filtered, picked, resampled } from '../eeg/derived.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, channelName, type Recording } from '../eeg/recording.ts';
import { flatChannels, isBipolar, scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { argMax } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { DEFAULT_FILTERS, type DisplayFilters, displaySections } from './display-filters.ts';

/** Microvolts against the common average. */
export interface Field {
  electrodes: string[];
  values: number[];
}

export const FEWEST_MAPPED_ELECTRODES = 4;
/** From a spike's peak: close together over its rise and fall, then on into the slow wave. */
export const DISCHARGE_OFFSETS_SECONDS = [-0.06, -0.04, -0.02, -0.01, 0, 0.02, 0.04, 0.08, 0.14, 0.2];
/** A mean of this many events changes too little with more to be worth the reading. */
const MOST_AVERAGED_EVENTS = 300;
const LONGEST_SEARCH_SECONDS = 10;

/** The good, unflat electrodes that have a place on the head, filtered and against their average. */
export function mappableEeg(recording: Recording, filters: DisplayFilters = DEFAULT_FILTERS): Recording {
  const { channels } = recording;
  if (isBipolar(channels)) {
    throw new InputError('A head plot needs electrodes against one reference, and this file is bipolar.');
  }
  const named = scalpChannels(channels).filter((index) => channels[index].electrode);
  const flat = flatChannels(recording, named);
  const usable = named.filter((index) => !flat.includes(index));
  if (usable.length < FEWEST_MAPPED_ELECTRODES) {
    throw new InputError(
      `A head plot needs ${FEWEST_MAPPED_ELECTRODES} good electrodes with 10-20 names, and this recording has ${usable.length}.`,
    );
  }
  const rateHz = Math.max(...usable.map((index) => channels[index].rateHz));
  const eeg = averageReferenced(resampled(picked(recording, usable), rateHz));
  return filtered(eeg, () => displaySections(filters, rateHz));
}

/** The field at each offset from a moment; NaN where nothing was recorded. `eeg` comes from `mappableEeg`. */
export function fieldsAround(eeg: Recording, seconds: number, offsetsSeconds: readonly number[]): Field[] {
  const { rateHz } = eeg.channels[0];
  const places = offsetsSeconds.map((offset) => Math.round((seconds + offset) * rateHz));
  const first = Math.min(...places);
  const signals = eeg.read(allChannels(eeg), first, Math.max(...places) - first + 1);
  const electrodes = eeg.channels.map(channelName);
  return places.map((place) => ({ electrodes, values: signals.map((signal) => signal[place - first]) }));
}

/** An instant's own time, or the moment within a span when the field is strongest. */
export function peakSeconds(eeg: Recording, { onset, duration }: Span): number {
  const { rateHz } = eeg.channels[0];
  const [first, count] = [onset, Math.min(duration, LONGEST_SEARCH_SECONDS)].map((s) =>
    Math.round(s * rateHz),
  );
  if (count < 2) return onset;
  const power = new Float64Array(count);
  for (const signal of eeg.read(allChannels(eeg), first, count)) {
    for (let i = 0; i < count; i++) power[i] += signal[i] ** 2 || 0;
  }
  return (first + argMax(power)) / rateHz;
}

/** The mean field at each offset from the events' peaks, and how many events went into it. */
export function meanFields(
  eeg: Recording,
  events: readonly Span[],
  offsetsSeconds: readonly number[],
): { fields: Field[]; count: number } {
  const epochs = spreadOut(events, MOST_AVERAGED_EVENTS)
    .map((event) => fieldsAround(eeg, peakSeconds(eeg, event), offsetsSeconds))
    .filter((fields) => fields.every(({ values }) => !Number.isNaN(values[0])));
  if (epochs.length === 0) throw new InputError('None of these events lies within recorded EEG.');
  const fields = epochs[0].map(({ electrodes }, step) => ({
    electrodes,
    values: electrodes.map(
      (_, at) => epochs.reduce((sum, epoch) => sum + epoch[step].values[at], 0) / epochs.length,
    ),
  }));
  return { fields, count: epochs.length };
}

/** The mean scalp field at the peaks of a set of events. */
export function meanField(recording: Recording, events: readonly Span[]): Field & { count: number } {
  const { fields, count } = meanFields(mappableEeg(recording), events, [0]);
  return { ...fields[0], count };
}
