/** Discharges that no clip holds: simulated ones, and real waveforms with other fields. */
import { electrodePosition, type Position, STANDARD_19 } from '../../../src/core/eeg/electrodes.ts';
import { channelField, dipoleField, dipoleUnder } from '../../../src/core/eeg/head-model.ts';
import { makeChannel } from '../../../src/core/eeg/memory-recording.ts';
import { throughKnots } from '../../../src/core/simulate/waveforms.ts';
import { argMax, standardDeviation } from '../../../src/core/stats/descriptive.ts';
import type { Random } from '../../../src/core/stats/random.ts';
import { bell } from './look-alikes.ts';
import type { Donor } from './transplants.ts';

/** From a tilted dipole, or a bell that is narrow or widespread. */
function randomField(random: Random) {
  const tilt = [0.3 * random.normal(), 0.3 * random.normal(), 0.3 * random.normal()] as const;
  const centre = STANDARD_19[random.below(STANDARD_19.length)];
  const channels = STANDARD_19.map((name) => makeChannel(name, 1));
  const reach = random.between(0.45, 1.3);
  return random.next() < 0.35
    ? channelField(channels, (place: Position) => bell(place, electrodePosition(centre)!, reach))
    : dipoleField(channels, dipoleUnder(centre, random.between(0.45, 0.8), tilt));
}

function spreadOver(field: ArrayLike<number>, course: Float32Array) {
  return Array.from(field, (size) => course.map((value) => size * value));
}

/** One of a patient's discharges as its largest electrode shows it, with another field. */
export function withOtherField({ signals, rateHz, onsets }: Donor, random: Random): Donor {
  const centre = Math.round(onsets[random.below(onsets.length)] * rateHz);
  const [first, reach] = [Math.max(0, centre - rateHz), Math.round(0.1 * rateHz)];
  const row = argMax(signals.map((one) => standardDeviation(one.subarray(centre - reach, centre + reach))));
  const course = signals[row].slice(first, centre + rateHz);
  const onset = (centre - first) / rateHz;
  return {
    names: [...STANDARD_19],
    rateHz,
    onsets: [onset],
    signals: spreadOver(randomField(random), course),
  };
}

/** One spike, sharp wave or polyspike. */
export function simulatedDonor(cycle: number, random: Random): Donor {
  const [rateHz, onset] = [256, 0.5];
  const spikes = random.next() < 0.2 ? 2 + random.below(4) : 1;
  const widthSeconds = spikes > 1 ? random.between(0.04, 0.06) : 0.045 * 3.3 ** random.next();
  const slowSeconds = Math.min(0.7 * cycle, random.between(0.18, 0.35));
  const [dip, swing, fall] = [
    random.between(0, 0.25),
    random.between(0, 0.9) ** 1.5,
    random.between(0.5, 0.8) * widthSeconds,
  ];
  const complex = (slowWave: number) =>
    throughKnots([
      [-0.9 * widthSeconds, 0],
      [-0.4 * widthSeconds, dip],
      [0, -1],
      [fall, swing],
      [fall + 0.4 * slowSeconds, -slowWave],
      [fall + slowSeconds, 0.15 * slowWave],
      [fall + 1.5 * slowSeconds, 0],
    ]);
  const [early, last] = [
    complex(0),
    complex(cycle < 0.5 ? random.between(0.3, 1.4) : random.between(0, 1.1) ** 2),
  ];
  const valueAt = (wave: typeof last, time: number) =>
    time > wave.from && time < wave.to ? wave.at(time) : 0;
  const course = Float32Array.from({ length: 1.5 * rateHz }, (_, at) => {
    const time = at / rateHz - onset;
    let total = valueAt(last, time);
    for (let spike = 1; spike < spikes; spike++)
      total += 0.85 * valueAt(early, time + 1.2 * spike * widthSeconds);
    return total;
  });
  return {
    names: [...STANDARD_19],
    rateHz,
    onsets: [onset],
    signals: spreadOver(randomField(random), course),
  };
}
