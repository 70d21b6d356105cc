/** Simulated waves that are sharp and no discharge. No public EEG of children or of sleep may be fitted to. */
import { electrodePosition, type Position, radiansBetween } from '../../../src/core/eeg/electrodes.ts';
import { channelField } from '../../../src/core/eeg/head-model.ts';
import type { Recording } from '../../../src/core/eeg/recording.ts';
import { randomTimes, type PlantedWave } from '../../../src/core/simulate/plant.ts';
import { spindle } from '../../../src/core/simulate/sleep-patterns.ts';
import { taper, throughKnots } from '../../../src/core/simulate/waveforms.ts';
import type { Random } from '../../../src/core/stats/random.ts';

export function bell(place: Position, centre: Position, reachRadians: number) {
  return Math.exp(-0.5 * (radiansBetween(place, centre) / reachRadians) ** 2);
}

function fieldAround({ channels }: Recording, electrode: string, reachRadians: number, sizeUv: number) {
  return channelField(channels, (place) => sizeUv * bell(place, electrodePosition(electrode)!, reachRadians));
}

const oneOf = <T>(choices: readonly T[], random: Random) => choices[random.below(choices.length)];

/** Vertex waves, which are briefer and higher in children, K-complexes and spindles. */
export function sleepWaves(recording: Recording, random: Random): PlantedWave[] {
  return randomTimes(recording.durationSeconds, 14, random, 2).flatMap((onset) => {
    if (random.next() < 0.2) return spindle(recording.channels, onset, random, 50).sources;
    const isVertex = random.next() < 0.6;
    const seconds = isVertex ? random.between(0.055, 0.14) : random.between(0.15, 0.3);
    const waveform = throughKnots([
      [-2 * seconds, 0],
      [-seconds, random.between(0, 0.3)],
      [0, -1],
      [1.3 * seconds, random.between(0.3, 0.8)],
      [3.5 * seconds, 0],
    ]);
    const [reach, sizeUv] = [random.between(0.55, 0.9), random.between(50, 200)];
    return { onset, waveform, fieldUv: fieldAround(recording, isVertex ? 'Cz' : 'Fz', reach, sizeUv) };
  });
}

/** A rhythm whose cycles vary, with one phase more pointed than the other by `arch`, from 0 to 1. */
function rhythm(hz: number, seconds: number, arch: number, random: Random): PlantedWave['waveform'] {
  const [start, sway, swell] = [0, 1, 2].map(() => random.between(0, 2 * Math.PI));
  const lean = random.between(-0.4, 0.4);
  return {
    from: 0,
    to: seconds,
    at(time) {
      const cycle = 2 * Math.PI * hz * time;
      const phase = start + cycle + 0.5 * Math.sin(sway + cycle / 5.3);
      const wave = Math.cos(phase) + arch * (0.3 * Math.cos(2 * phase + lean) + 0.08 * Math.cos(3 * phase));
      return (
        -wave *
        (1 + 0.25 * Math.sin(swell + cycle / 3.7)) *
        taper(time, seconds, Math.min(seconds / 2, 2 / hz))
      );
    },
  };
}

/** Runs of sharply contoured delta, frontal or on one side. */
export function rhythmicDelta(recording: Recording, random: Random): PlantedWave[] {
  const electrode = oneOf(['Fpz', 'Fpz', 'Fz', 'Oz', 'F7', 'T8'], random);
  const fieldUv = fieldAround(recording, electrode, random.between(0.6, 1.1), random.between(50, 160));
  const [hz, arch] = [random.between(1.3, 3.2), random.next()];
  return randomTimes(recording.durationSeconds, 4, random, 10).map((onset) => ({
    onset: onset - 8,
    waveform: rhythm(hz * random.between(0.9, 1.1), random.between(4, 10), arch, random),
    fieldUv,
  }));
}

/** Posterior slow waves of youth, the high theta of drowsiness, and the arches of mu and wicket rhythms. */
export function wavesOfYouth(recording: Recording, random: Random): PlantedWave[] {
  return randomTimes(recording.durationSeconds, 18, random, 2).map((onset) => {
    const burst = (electrodes: string[], reach: number, uv: number[], hz: number[], seconds: number[]) => ({
      onset,
      waveform: rhythm(
        random.between(hz[0], hz[1]),
        random.between(seconds[0], seconds[1]),
        random.next(),
        random,
      ),
      fieldUv: fieldAround(recording, oneOf(electrodes, random), reach, random.between(uv[0], uv[1])),
    });
    const kind = random.next();
    if (kind < 0.25) return burst(['Fz', 'Cz', 'Pz'], 1, [60, 150], [3, 5.5], [1.2, 3]);
    if (kind < 0.55) return burst(['C3', 'C4', 'T7', 'T8'], 0.5, [25, 60], [6, 11], [0.7, 2]);
    const seconds = random.between(0.11, 0.22);
    const waveform = throughKnots([
      [-2 * seconds, 0],
      [-seconds, random.between(0, 0.4)],
      [0, -1],
      [seconds, random.between(0, 0.4)],
      [2 * seconds, 0],
    ]);
    const electrode = oneOf(['O1', 'O2', 'Oz'], random);
    return { onset, waveform, fieldUv: fieldAround(recording, electrode, 0.6, random.between(40, 120)) };
  });
}

/** A loose electrode that jumps again and again, and jolts that tug at several, each in its own way. */
export function restlessness({ channels, durationSeconds }: Recording, random: Random): PlantedWave[] {
  const onChannel = (index: number, uv: number) => channels.map((_, other) => (other === index ? uv : 0));
  const [loose, looseUv, from] = [
    random.below(channels.length),
    random.between(60, 300),
    random.between(0, 30),
  ];
  const place = electrodePosition(channels[loose].electrode ?? 'Cz')!;
  const tugged = channelField(channels, (other) => looseUv * bell(other, place, 0.3));
  const [edge, hold] = [random.between(0.015, 0.08), random.between(0.05, 0.3)];
  const jumps = randomTimes(25, 60, random, 0.6).map((time) => {
    const held = edge + hold * random.between(0.6, 1.4);
    const waveform = throughKnots([
      [0, 0],
      [edge, 1],
      [held, 0.7],
      [held + 2 * edge, -0.2],
      [held + 0.4, 0],
    ]);
    return { onset: from + time, waveform, fieldUv: tugged };
  });
  const jolts = randomTimes(durationSeconds, 6, random, 3).flatMap((onset) =>
    Array.from({ length: 2 + random.below(6) }, () => {
      let time = 0;
      const knots = Array.from({ length: 7 }, (_, knot) => {
        time += 0.02 * 10 ** random.next();
        return [time, knot % 6 === 0 ? 0 : random.normal()] as const;
      });
      return {
        onset,
        waveform: throughKnots(knots),
        fieldUv: onChannel(random.below(channels.length), random.between(20, 120)),
      };
    }),
  );
  return [...jumps, ...jolts];
}
