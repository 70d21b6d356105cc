/** The heart rate in samples of an ECG, given only where every beat is plain. */
import { resampled, picked } from '../eeg/derived.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { beatsInEcg } from '../scanner/heartbeats/matching.ts';
import { median } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';

const STRETCH_SECONDS = 20;
const MOST_STRETCHES = 8;
const RATES_HZ = { lowest: 100, highest: 256 };
/** The typical beat must explain this share of each beat's power: far more than cleaning asks for. */
const LEAST_LIKENESS = 0.85;
/** An interval this many times the usual one hides a beat that was not seen. */
const LONGEST_INTERVAL = 1.6;

function rateIn(ecg: Recording, { onset, duration }: Span): number[] {
  const { rateHz } = ecg.channels[0];
  const [samples] = ecg.read([0], Math.ceil(onset * rateHz), Math.floor(duration * rateHz) - 1);
  const train = samples.some(Number.isNaN) ? undefined : beatsInEcg(samples, rateHz);
  if (!train || train.filled.length > 0 || train.likeness < LEAST_LIKENESS) return [];
  const { times } = train;
  const intervals = [
    times[0],
    ...times.slice(1).map((time, index) => time - times[index]),
    duration - times.at(-1)!,
  ];
  if (Math.max(...intervals) > LONGEST_INTERVAL * median(intervals)) return [];
  return [(60 * (times.length - 1)) / (times.at(-1)! - times[0])];
}

/** Beats a minute in stretches spread over the recording. Empty unless most of them can be counted. */
export function heartRates(recording: Recording): number[] {
  const stretches = recording.segments.flatMap(({ onset, duration }) =>
    Array.from({ length: Math.floor(duration / STRETCH_SECONDS) }, (_, index) => ({
      onset: onset + index * STRETCH_SECONDS,
      duration: STRETCH_SECONDS,
    })),
  );
  const sampled = spreadOut(stretches, MOST_STRETCHES);
  for (const index of allChannels(recording)) {
    const { kind, bad, rateHz } = recording.channels[index];
    if (kind !== 'ecg' || bad || rateHz < RATES_HZ.lowest) continue;
    const ecg = resampled(picked(recording, [index]), Math.min(rateHz, RATES_HZ.highest));
    const rates = sampled.flatMap((stretch) => rateIn(ecg, stretch));
    if (rates.length > sampled.length / 2) return rates;
  }
  return [];
}
