import type { Channel } from '../eeg/recording.ts';
import type { Random } from '../stats/random.ts';
import { channelField } from '../eeg/head-model.ts';
import type { PlantedWave } from './plant.ts';
import { throughKnots } from './waveforms.ts';

const BREATHING_HZ = 0.24;
/** Negative, so that R points up on an EEG page. */
const R_WAVE_UV = -800;
/** The heart's field across the head, from ear to ear. */
const SCALP_R_WAVE_UV = 3;

/** R peaks whose intervals follow breathing and wander slowly. */
export function heartbeatTimes(seconds: number, random: Random, beatsPerMinute = 68): number[] {
  const times: number[] = [];
  let wander = 0;
  for (let time = random.between(0.3, 0.8); time < seconds - 0.1;) {
    times.push(time);
    wander = 0.9 * wander + 0.018 * random.normal();
    time += (60 / beatsPerMinute) * (1 + wander + 0.04 * Math.sin(2 * Math.PI * BREATHING_HZ * time));
  }
  return times;
}

/**
 * The ECG on its channels, and its faint trace on the scalp. `tWave` is the T wave's height against R's; in
 * a magnet, the voltage that flowing blood induces can make it more than 1.
 */
export function heartSources(
  channels: readonly Channel[],
  beats: readonly number[],
  tWave = 0.25,
): PlantedWave[] {
  const waveform = throughKnots([
    [-0.21, 0],
    [-0.16, 0.11],
    [-0.11, 0],
    [-0.045, 0],
    [-0.026, -0.12],
    [0, 1],
    [0.028, -0.28],
    [0.06, 0],
    [0.11, 0.04 * tWave],
    [0.25, tWave],
    [0.37, -0.1 * tWave],
    [0.5, 0],
  ]);
  const scalp = channelField(channels, ([x, y]) => -SCALP_R_WAVE_UV * (x + 0.4 * y));
  const field = channels.map((channel, index) => (channel.kind === 'ecg' ? R_WAVE_UV : scalp[index]));
  const depths = [0.95, 1, 1.05].map((depth) => field.map((sizeUv) => sizeUv * depth));
  return beats.map((onset) => ({
    onset,
    waveform,
    fieldUv: depths[1 + Math.round(Math.sin(2 * Math.PI * BREATHING_HZ * onset))],
  }));
}
