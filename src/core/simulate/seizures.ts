/** A temporal lobe seizure and an absence. */
import { LABELS } from '../eeg/events.ts';
import { channelField, dipoleField, dipoleUnder } from '../eeg/head-model.ts';
import type { Channel } from '../eeg/recording.ts';
import type { Random } from '../stats/random.ts';
import type { Planting, PlantedWave } from './plant.ts';
import { spikeWave, throughKnots } from './waveforms.ts';

/** It slows from `firstHz` to `lastHz`, grows over its first seconds, and later reaches the electrodes behind. */
const FOCAL = { firstHz: 6.5, lastHz: 2.5, firstUv: 40, fullUv: 170, growingSeconds: 10, spreadShare: 0.6 };
const ABSENCE = { firstHz: 3.4, lastHz: 2.8, amplitudeUv: 330 };

/** The start and length of each cycle, as the frequency drifts evenly with a little jitter. */
function cyclesOf(
  seconds: number,
  { firstHz, lastHz }: { firstHz: number; lastHz: number },
  random: Random,
): { at: number; period: number }[] {
  const cycles = [];
  for (let at = 0; at < seconds;) {
    const period = (1 + 0.04 * random.normal()) / (firstHz + ((lastHz - firstHz) * at) / seconds);
    cycles.push({ at, period });
    at += period;
  }
  return cycles;
}

/** Sharply contoured theta under the left anterior temporal electrodes that evolves in frequency, size and place. */
export function focalSeizure(
  channels: readonly Channel[],
  onset: number,
  duration: number,
  random: Random,
): Planting {
  const first = dipoleField(channels, dipoleUnder('FT7', 0.62, [0, 0.1, -0.35]));
  const later = dipoleField(channels, dipoleUnder('CP5', 0.6));
  const sources = cyclesOf(duration, FOCAL, random).map(({ at, period }): PlantedWave => {
    const sizeUv =
      (FOCAL.firstUv + (FOCAL.fullUv - FOCAL.firstUv) * Math.min(1, at / FOCAL.growingSeconds)) *
      Math.exp(0.15 * random.normal());
    const spread = (FOCAL.spreadShare * at) / duration;
    return {
      onset: onset + at,
      waveform: throughKnots([
        [0, 0],
        [0.25 * period, -0.6],
        [0.6 * period, 0.4],
        [period, 0],
      ]),
      fieldUv: first.map((size, row) => sizeUv * (size + spread * later[row])),
    };
  });
  return { event: { onset, duration, label: LABELS.seizure, channels: ['F7', 'T7'] }, sources };
}

/** Generalised spike-and-wave near 3 Hz, largest over the frontal lobes, that starts and stops at once. */
export function absence(
  channels: readonly Channel[],
  onset: number,
  duration: number,
  random: Random,
): Planting {
  const field = channelField(channels, ([x, y, z]) =>
    Math.exp(-(0.7 * x ** 2 + (y - 0.65) ** 2 + 0.8 * (z - 0.75) ** 2)),
  );
  const sources = cyclesOf(duration, ABSENCE, random).map(({ at, period }): PlantedWave => {
    const sizeUv = ABSENCE.amplitudeUv * Math.exp(0.08 * random.normal());
    return {
      onset: onset + at,
      waveform: spikeWave({ widthSeconds: 0.06, slowWave: 0.95, slowWaveSeconds: 0.75 * period }),
      fieldUv: field.map((size) => sizeUv * size),
    };
  });
  return { event: { onset, duration, label: LABELS.seizure }, sources };
}
