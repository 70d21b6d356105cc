/** Trials of the search without marks that no lesson holds. Their discharges are unlike the lessons' simulated ones. */
import type { Recording } from '../../../src/core/eeg/recording.ts';
import { planted, randomTimes } from '../../../src/core/simulate/plant.ts';
import { mean, standardDeviation } from '../../../src/core/stats/descriptive.ts';
import type { Random } from '../../../src/core/stats/random.ts';
import { fieldOf, SHAPES } from '../planted-spikes.ts';
import { searchedSignals } from './people.ts';
import { hostOf } from './transplants.ts';

const TRIAL_SECONDS = 120;

/** Each has a rate, its electrodes, and the typical peak in SDs of the background as the recording goes from 0 to 1. */
export const FOCI = {
  'Dense temporal spikes at 6 SD': { perMinute: 50, electrodes: ['T7', 'F8', 'T8', 'F7'], sizeAt: () => 6 },
  'Polyspikes at 8 SD': { perMinute: 5, electrodes: ['Fz', 'F3', 'C4', 'T7'], sizeAt: () => 8 },
  'A focus that shrinks from 10 to 4 SD': {
    perMinute: 12,
    electrodes: ['T8', 'C3', 'P4', 'F7'],
    sizeAt: (time: number) => 10 - 6 * time,
  },
};

function polyspike(stretch: number, random: Random) {
  const gap = random.between(0.05, 0.08);
  const sizes = Array.from({ length: 2 + random.below(3) }, () => random.between(0.6, 1));
  const [spike, last] = [SHAPES.triangle(0.8 * stretch), SHAPES.bells(stretch)];
  // Timed at the middle of its spikes.
  const end = (gap * sizes.length) / 2;
  const at = (time: number) =>
    sizes.reduce(
      (total, size, index) => total + size * spike.at(time - end + gap * (index + 1)),
      last.at(time - end),
    );
  return { from: -0.3, to: 0.8, at };
}

export function withFocus(recording: Recording, name: keyof typeof FOCI, random: Random) {
  const { perMinute, electrodes, sizeAt } = FOCI[name];
  const host = hostOf(recording, TRIAL_SECONDS);
  const seconds = host.recording.durationSeconds;
  const electrode = electrodes[random.below(electrodes.length)];
  const field = fieldOf(
    { electrode, field: random.next() < 0.5 ? 'blob' : 'dipole' },
    host.recording,
    random,
  );
  const top = field.indexOf(Math.max(...field));
  const sdUv = standardDeviation(searchedSignals(host.recording).signals[top]) / (field[top] - mean(field));
  const shape = Object.values(SHAPES)[random.below(4)];
  const vary = (spread: number) => Math.exp(spread * random.normal());
  const onsets = randomTimes(seconds, perMinute, random, 0.5);
  const sources = onsets.map((onset) => {
    const sizeUv = sizeAt(onset / seconds) * sdUv * vary(0.25);
    const waveform = name.startsWith('Polyspikes') ? polyspike(vary(0.15), random) : shape(vary(0.15));
    return { onset, waveform, fieldUv: field.map((value) => value * sizeUv) };
  });
  return { recording: planted(host.recording, sources), onsets };
}
