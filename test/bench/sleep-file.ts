import { existsSync } from 'node:fs';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { lennoxGastautEeg } from '../../src/core/simulate/lennox-gastaut.ts';
import { writeEdf } from '../../src/main/files/write-recording.ts';
import { benchFile } from './harness.ts';

const LOOP_SECONDS = 1440;
const RATE_HZ = 200;

/** An EDF of simulated sleep. It repeats after 24 minutes, which makes a day quick to write. */
export function sleepFile(minutes: number) {
  const path = benchFile(`sleep-${minutes}min.edf`);
  if (existsSync(path)) return path;
  const { recording } = lennoxGastautEeg({ seconds: LOOP_SECONDS, seed: 1, rateHz: RATE_HZ });
  const period = LOOP_SECONDS * RATE_HZ;
  const loop = recording.read(allChannels(recording), 0, period);
  const looped: Recording = {
    channels: recording.channels.filter(({ kind }) => kind === 'eeg'),
    durationSeconds: 60 * minutes,
    segments: [{ onset: 0, duration: 60 * minutes }],
    read: (channels, start, count) =>
      channels.map((channel) => {
        const signal = new Float32Array(count);
        for (let at = 0; at < count; at += period - ((start + at) % period)) {
          const from = (start + at) % period;
          signal.set(loop[channel].subarray(from, from + count - at), at);
        }
        return signal;
      }),
  };
  writeEdf(path, looped, { simulated: true });
  return path;
}
