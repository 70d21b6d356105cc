import { memoryRecording } from '../eeg/memory-recording.ts';
import { allChannels, type Channel } from '../eeg/recording.ts';
import { dipoleField, dipoleUnder } from '../eeg/head-model.ts';
import { epochLength } from './measures.ts';
import { inBandOf } from './signals.ts';

/** The spike and the two halves of its slow wave (Hu 2023, section 3.2.4). */
const HALF_SINES = [
  { seconds: 0.06, size: 5 },
  { seconds: 0.12, size: -4 },
  { seconds: 0.2, size: 2 },
];
/** Silence on each side, for the filter to settle in. */
const PADDING_SECONDS = 10;

/** The waveform at a time from the spike's peak. */
export function halfSines(seconds: number): number {
  let elapsed = seconds + HALF_SINES[0].seconds / 2;
  for (const half of HALF_SINES) {
    if (elapsed >= 0 && elapsed < half.seconds)
      return half.size * Math.sin((Math.PI * elapsed) / half.seconds);
    elapsed -= half.seconds;
  }
  return 0;
}

/**
 * Each channel's epoch centred on a discharge from a radial dipole under `electrode`, referenced and filtered
 * as the EEG is. Both steps are linear, so adding it to an epoch is adding it to the recording.
 */
export function simulatedDischarge(channels: readonly Channel[], electrode: string): Float32Array[] {
  const { rateHz } = channels[0];
  const length = epochLength('cc', rateHz);
  const padding = Math.round(PADDING_SECONDS * rateHz);
  const peak = padding + Math.floor(length / 2);
  const waveform = Float32Array.from({ length: length + 2 * padding }, (_, n) =>
    halfSines((n - peak) / rateHz),
  );
  const signals = dipoleField(channels, dipoleUnder(electrode)).map((size) =>
    waveform.map((value) => size * value),
  );
  const alone = inBandOf(memoryRecording(channels, signals), 'cc');
  return alone.read(allChannels(alone), padding, length);
}
