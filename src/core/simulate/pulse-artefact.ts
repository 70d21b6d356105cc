/** What each heartbeat induces in the EEG inside a magnet: the head nods, then rolls, and the scalp swells. */
import type { Position } from '../eeg/electrodes.ts';
import type { Channel } from '../eeg/recording.ts';
import type { Random } from '../stats/random.ts';
import { channelField } from '../eeg/head-model.ts';
import type { PlantedWave } from './plant.ts';

interface Motion {
  delaySeconds: number;
  hz: number;
  decaySeconds: number;
  fieldUv(place: Position): number;
}

const MOTIONS: readonly Motion[] = [
  { delaySeconds: 0.11, hz: 4.6, decaySeconds: 0.11, fieldUv: ([x]) => 85 * x },
  { delaySeconds: 0.19, hz: 7.8, decaySeconds: 0.085, fieldUv: ([, y, z]) => 48 * y + 14 * z },
  { delaySeconds: 0.16, hz: 2.3, decaySeconds: 0.13, fieldUv: ([x, y, z]) => 55 * x * y + 30 * (1 - z) },
];
/** Standard deviations from beat to beat: shared by the motions, and each one's own. */
const SIZE_SPREAD = { shared: 0.1, own: 0.08 };
const DELAY_SPREAD_SECONDS = { shared: 0.005, own: 0.002 };
const LEAD_SPREAD_UV = 9;

export function pulseSources(
  channels: readonly Channel[],
  beats: readonly number[],
  random: Random,
): PlantedWave[] {
  const fields = MOTIONS.map(({ fieldUv }) =>
    channelField(channels, (place) => fieldUv(place) + LEAD_SPREAD_UV * random.normal()),
  );
  return beats.flatMap((beat) => {
    const size = 1 + SIZE_SPREAD.shared * random.normal() + 0.08 * Math.sin(beat / 37);
    const delay = DELAY_SPREAD_SECONDS.shared * random.normal();
    return MOTIONS.map(({ delaySeconds, hz, decaySeconds }, index) => {
      const gain = size + SIZE_SPREAD.own * random.normal();
      return {
        onset: beat + delaySeconds + delay + DELAY_SPREAD_SECONDS.own * random.normal(),
        fieldUv: fields[index],
        waveform: {
          from: 0,
          to: 8 * decaySeconds,
          at: (time) =>
            gain *
            (time / decaySeconds) *
            Math.exp(1 - time / decaySeconds) *
            Math.sin(2 * Math.PI * hz * time),
        },
      };
    });
  });
}
