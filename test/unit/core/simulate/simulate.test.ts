import { expect, test } from 'vitest';
import { bandPower, welch } from '../../../../src/core/dsp/spectrum.ts';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { background } from '../../../../src/core/simulate/background.ts';
import { discharge, TWO_FOCI } from '../../../../src/core/simulate/discharges.ts';
import { dipoleField, dipolePotential, dipoleUnder } from '../../../../src/core/eeg/head-model.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg, simulatedChannels } from '../../../../src/core/simulate/routine.ts';
import { inScanner } from '../../../../src/core/simulate/scanner.ts';
import { argMax, correlation } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/dipoles.json' with { type: 'json' };
import { largestDifference } from '../../../support/numbers.ts';

const CHANNELS = simulatedChannels(STANDARD_19, 256, false);
const at = (electrode: string) => STANDARD_19.indexOf(electrode);

test.for(reference.cases)("a dipole's potentials are MNE's to 2% of the largest", (dipole) => {
  const potentials = reference.places.map((place) => dipolePotential(dipole, place));
  const largest = Math.max(...dipole.potentials.map(Math.abs));
  expect(largestDifference(potentials, dipole.potentials)).toBeLessThan(0.02 * largest);
});

test('a bipolar channel sees the difference of its two electrodes', () => {
  const channels = [
    makeChannel('F7', 256),
    makeChannel('T7', 256),
    makeChannel('F7', 256, { reference: 'T7' }),
  ];
  const [first, second, pair] = dipoleField(channels, dipoleUnder('F7'), 100);
  expect(first).toBeCloseTo(100);
  expect(pair).toBeCloseTo(first - second);
});

test('a discharge is surface negative, peaks at its onset, and leaves a gap a gap', () => {
  const segments = [{ onset: 0, duration: 1.125 }];
  const silence = memoryRecording(
    CHANNELS,
    CHANNELS.map(() => new Float32Array(512)),
    segments,
  );
  const { event, sources } = discharge(CHANNELS, TWO_FOCI[1], 1, new Random(1), 0);
  const [signal] = planted(silence, sources).read([at('F4')], 0, 512);
  expect(event.channels).toEqual(['F4']);
  expect(argMax(signal.subarray(0, 288).map((value) => -value))).toBe(256);
  expect(signal[256]).toBeCloseTo(-TWO_FOCI[1].amplitudeUv, 3);
  expect(signal[300]).toBeNaN();
});

test('the background has posterior alpha, falling power, and neighbours more alike than far electrodes', () => {
  const recording = background(CHANNELS, { seconds: 120, seed: 1, alphaHz: 9 });
  const [o1, fp1, f3, p4] = recording.read(['O1', 'Fp1', 'F3', 'P4'].map(at), 0, 120 * 256);
  const [back, front] = [o1, fp1].map((signal) => welch(signal, 256, 2));
  expect(argMax(back.density.subarray(8)) + 8).toBe(18);
  expect(bandPower(back, 8, 10.5) / bandPower(front, 8, 10.5)).toBeGreaterThan(5);
  expect(bandPower(front, 1, 3) / bandPower(front, 30, 32)).toBeGreaterThan(30);
  expect(correlation(fp1, f3) - correlation(fp1, p4)).toBeGreaterThan(0.4);
});

test('open eyes block posterior alpha, and only open eyes blink', () => {
  const eyesOpen = [{ onset: 30, duration: 30 }];
  const { recording, events } = routineEeg({ seconds: 60, seed: 1, eyesOpen, blinksPerMinute: 20 });
  const [closed, open] = [0, 30].map((from) =>
    bandPower(welch(recording.read([at('O1')], from * 256, 30 * 256)[0], 256, 2), 9, 11),
  );
  expect(closed / open).toBeGreaterThan(5);
  const blinks = events.filter(({ label }) => label === 'blink');
  expect(blinks.length).toBeGreaterThan(4);
  expect(blinks[0].onset).toBeGreaterThan(30);
});

test('samples depend on the seed, and not on how they are read', () => {
  const make = (seed: number) => {
    const { recording } = routineEeg({ seconds: 40, seed, rateHz: 250, ecg: false, musclePerMinute: 10 });
    return inScanner(recording, {
      seed,
      rateHz: 1000,
      firstVolumeSeconds: 1,
      trSeconds: 2,
      volumes: 18,
      slices: 20,
    }).recording;
  };
  const [, whole] = make(1).read([0, 7], 0, 40_000);
  const again = make(1);
  const pieces = [
    [0, 16_401],
    [16_401, 99],
    [16_500, 23_500],
  ].flatMap(([start, count]) => [...again.read([7], start, count)[0]]);
  expect(largestDifference(pieces, whole)).toBeLessThan(0.01);
  expect(largestDifference(make(2).read([7], 0, 40_000)[0], whole)).toBeGreaterThan(50);
});

test('in the scanner the artefact is millivolts, and the T wave is taller than R', () => {
  const eeg = background(simulatedChannels(['T7'], 250, false), { seconds: 12, seed: 1 });
  const run = { seed: 1, firstVolumeSeconds: 4, trSeconds: 2, volumes: 3, slices: 30 };
  const { recording, beats } = inScanner(eeg, run);
  const size = (channel: number, seconds: number, count = 1) =>
    Math.max(...recording.read([channel], Math.round(seconds * 5000), count)[0].map(Math.abs));
  expect(size(0, 5, 5000)).toBeGreaterThan(2000);
  expect(size(0, 0, 15_000)).toBeLessThan(300);
  expect(size(1, beats[1] + 0.25) / size(1, beats[1])).toBeGreaterThan(1.2);
});
