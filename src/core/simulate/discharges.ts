import type { Position } from '../eeg/electrodes.ts';
import { LABELS } from '../eeg/events.ts';
import { type Channel, channelName } from '../eeg/recording.ts';
import { argMax } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';
import { type Dipole, dipoleField, dipoleUnder } from '../eeg/head-model.ts';
import type { Planting } from './plant.ts';
import { type SpikeWaveShape, spikeWave } from './waveforms.ts';

/** A patch of cortex that discharges. */
export interface Focus extends SpikeWaveShape {
  /** The label of its events; `spike` by default. */
  label?: string;
  dipole: Dipole;
  /** Of a typical peak, at the electrode where it is largest. */
  amplitudeUv: number;
  widthSeconds: number;
}

/** A left anterior temporal sharp wave and a right frontal spike. */
export const TWO_FOCI: readonly Focus[] = [
  {
    label: 'left temporal spike',
    dipole: dipoleUnder('FT7', 0.66, [0, 0.1, -0.35]),
    amplitudeUv: 125,
    widthSeconds: 0.085,
    slowWave: 0.5,
  },
  {
    label: 'right frontal spike',
    dipole: dipoleUnder('F4', 0.68, [0.1, 0.15, 0]),
    amplitudeUv: 105,
    widthSeconds: 0.058,
    slowWave: 0.38,
    slowWaveSeconds: 0.24,
  },
];

/**
 * One discharge that peaks at `onset`. Its size varies by 20%, its width by 12% and its field a little
 * (standard deviations), all times `variability`.
 */
export function discharge(
  channels: readonly Channel[],
  focus: Focus,
  onset: number,
  random: Random,
  variability = 1,
): Planting {
  const factor = (spread: number): number => Math.exp(variability * spread * random.normal());
  const nudged = ([x, y, z]: Position, spread: number): Position => {
    const step = (): number => variability * spread * random.normal();
    return [x + step(), y + step(), z + step()];
  };
  const dipole = {
    position: nudged(focus.dipole.position, 0.015),
    moment: nudged(focus.dipole.moment, 0.08),
  };
  const fieldUv = dipoleField(channels, dipole, focus.amplitudeUv * factor(0.2));
  const waveform = spikeWave({
    widthSeconds: focus.widthSeconds * factor(0.12),
    slowWave: focus.slowWave && focus.slowWave * factor(0.2),
    slowWaveSeconds: focus.slowWaveSeconds,
  });
  const largest = channelName(channels[argMax(fieldUv.map(Math.abs))]);
  return {
    event: { onset, duration: 0, label: focus.label ?? LABELS.spike, channels: [largest] },
    sources: [{ onset, waveform, fieldUv }],
  };
}
