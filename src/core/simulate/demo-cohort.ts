/** Simulated subjects in two groups that differ in alpha, in networks and in bursts. */
import { LABELS } from '../eeg/events.ts';
import { memoryRecording } from '../eeg/memory-recording.ts';
import { allChannels } from '../eeg/recording.ts';
import { Random } from '../stats/random.ts';
import { lennoxGastautEeg } from './lennox-gastaut.ts';
import type { Simulation } from './plant.ts';
import { routineEeg } from './routine.ts';

export const DEMO_GROUP_SIZE = 9;

const RATE_HZ = 200;
const AWAKE_SECONDS = 60;
const ASLEEP_SECONDS = 120;

export interface DemoSubject extends Simulation {
  name: string;
  group: 'control' | 'patient';
  age: number;
}

/** A minute awake with closed eyes, then sleep. Patients have weaker, slower alpha, and GPFA and spike-and-wave in sleep. */
export function demoSubject(index: number, seed: number): DemoSubject {
  const random = new Random(seed, index);
  const isPatient = index >= DEMO_GROUP_SIZE;
  const group = isPatient ? 'patient' : 'control';
  const common = { seed: random.below(2 ** 30), rateHz: RATE_HZ };
  const awake = routineEeg({
    ...common,
    seconds: AWAKE_SECONDS,
    foci: [],
    blinksPerMinute: 0,
    alphaHz: random.between(10, 11.2) - (isPatient ? 1 : 0),
    alphaUv: isPatient ? random.between(4, 11) : random.between(14, 26),
  });
  const asleep = lennoxGastautEeg({
    ...common,
    seconds: ASLEEP_SECONDS,
    gpfaPerMinute: isPatient ? random.between(3, 5) : 0,
    spikeWavePerMinute: isPatient ? random.between(2, 4) : 0,
    spindlesPerMinute: isPatient ? random.between(1, 3) : random.between(4, 8),
  });
  const { channels } = awake.recording;
  const signals = channels.map(() => new Float32Array((AWAKE_SECONDS + ASLEEP_SECONDS) * RATE_HZ));
  for (const [{ recording }, from] of [
    [awake, 0],
    [asleep, AWAKE_SECONDS],
  ] as const) {
    const parts = recording.read(allChannels(recording), 0, recording.durationSeconds * RATE_HZ);
    signals.forEach((signal, channel) => signal.set(parts[channel], from * RATE_HZ));
  }
  return {
    name: `${group}-${(index % DEMO_GROUP_SIZE) + 1}`,
    group,
    age: 6 + random.below(14),
    recording: memoryRecording(channels, signals),
    events: [
      { onset: 0, duration: AWAKE_SECONDS, label: LABELS.eyesClosed },
      ...asleep.events.map((event) => ({ ...event, onset: event.onset + AWAKE_SECONDS })),
    ],
  };
}
