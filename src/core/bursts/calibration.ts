/** What the burst detector settles from a sample of the recording before it starts. */
import { MAINS_HZ } from '../dsp/filter-design.ts';
import { bandPower, periodograms } from '../dsp/spectrum.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { canonicalElectrode, electrodePosition, radiansBetween } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, type Channel, channelName, type Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { argMax, median, quantile } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { BURST_RATE_HZ } from './stockwell.ts';
import { whitenedWindow } from './whitened.ts';
import { namesOf } from '../eeg/working-eeg.ts';

export const DEFAULT_LEAD = 'Fz';
export const ALL_LEADS = 'all';

const SHARE_SAMPLE = { windows: 40, seconds: 15, everyNthSample: 8 };
const MAINS_SAMPLE = { windows: 5, seconds: 2 };
/** Hum of 1 µV at 50 Hz is 140 on the threshold's scale, so twice that makes the recording one long burst. */
const LOUD_MAINS_UV = 1;
/** A line is this many times the power of the bins beside it. */
const LINE_CONTRAST = 5;

/** The channels to search. Without Fz, the electrode nearest to it serves. */
export function leadsFor(channels: readonly Channel[], wanted: string): number[] {
  if (wanted === ALL_LEADS) return allChannels({ channels });
  const exact = channels.findIndex((channel) => channelName(channel) === wanted || channel.label === wanted);
  if (exact >= 0) return [exact];
  if (wanted !== DEFAULT_LEAD) {
    throw new InputError(
      `The electrode ${wanted} is missing, flat or marked bad. Choose "all" or one of ${namesOf(channels).join(', ')}.`,
    );
  }
  const nearness = channels.map(({ electrode }) => {
    const place = electrodePosition(electrode ?? '');
    return place ? -radiansBetween(place, electrodePosition(DEFAULT_LEAD)!) : -Infinity;
  });
  return [argMax(nearness)];
}

/** `all`, an electrode in modern spelling, or a channel's label as given. */
export function leadName(typed: string): string {
  return typed.toLowerCase() === ALL_LEADS ? ALL_LEADS : (canonicalElectrode(typed) ?? typed);
}

/** 50 or 60 when the leads carry enough mains hum to make events of it. */
export function loudMainsHz(eeg: Recording, leads: readonly number[], clean: readonly Span[]): number | null {
  const length = MAINS_SAMPLE.seconds * BURST_RATE_HZ;
  const whole = blocksOf(clean, BURST_RATE_HZ, MAINS_SAMPLE.seconds).filter(
    (b) => b.end - b.start === length,
  );
  const frames = spreadOut(whole, MAINS_SAMPLE.windows).flatMap(({ start }) =>
    eeg.read(leads, start, length),
  );
  if (frames.length === 0) return null;
  const spectra = periodograms(frames, BURST_RATE_HZ);
  const powerAt = (hz: number): number => median(spectra.map((one) => bandPower(one, hz - 0.75, hz + 0.75)));
  const isLoud = (hz: number): boolean =>
    powerAt(hz) > Math.max(LOUD_MAINS_UV ** 2 / 2, LINE_CONTRAST * powerAt(hz - 3));
  return MAINS_HZ.find(isLoud) ?? null;
}

/** The power that a given share of time-frequency points exceed, in up to ten minutes of clean EEG. */
export function thresholdForShare(
  eeg: Recording,
  leads: readonly number[],
  clean: readonly Span[],
  share: number,
): number {
  const { windows, seconds, everyNthSample } = SHARE_SAMPLE;
  const powers: number[] = [];
  spreadOut(blocksOf(clean, BURST_RATE_HZ, seconds), windows).forEach(({ start, end }) => {
    const window = whitenedWindow(eeg, leads, start, end);
    leads.forEach((_, slot) => {
      for (const row of window.image(slot)) {
        for (let i = 0; i < row.length; i += everyNthSample * leads.length) powers.push(row[i]);
      }
    });
  });
  return quantile(powers, 1 - share);
}
