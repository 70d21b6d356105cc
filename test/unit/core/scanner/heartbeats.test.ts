import { expect, test } from 'vitest';
import { irregularBeats } from '../../../../src/core/scanner/heartbeats/beat-train.ts';
import { beatsInEcg, beatsInEeg } from '../../../../src/core/scanner/heartbeats/matching.ts';
import { background } from '../../../../src/core/simulate/background.ts';
import { heartbeatTimes } from '../../../../src/core/simulate/heart.ts';
import { simulatedChannels } from '../../../../src/core/simulate/routine.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { beatScore, wholeSignals } from '../../../support/scanner.ts';

const RATE_HZ = 250;
const SECONDS = 90;

/** Gaussian waves, unlike the simulator's: a T wave twice as tall as R. */
function ecgOf(beats: number[], sizeOf: (beat: number) => number = () => 1) {
  const random = new Random(2);
  const ecg = new Float32Array(SECONDS * RATE_HZ).map(
    (_, i) => 25 * random.normal() + 400 * Math.sin(i / 170),
  );
  const bump = (time: number, centre: number, width: number) =>
    Math.exp(-0.5 * ((time - centre) / width) ** 2);
  for (const beat of beats) {
    for (let i = Math.ceil((beat - 0.1) * RATE_HZ); i < (beat + 0.5) * RATE_HZ; i++) {
      const time = i / RATE_HZ - beat;
      ecg[i] += sizeOf(beat) * (500 * bump(time, 0, 0.012) + 1000 * bump(time, 0.23, 0.04));
    }
  }
  return ecg;
}

test.for([
  [48, 1],
  [75, -1],
  [130, 1],
])('R peaks are found at %i a minute with polarity %i', ([rate, sign]) => {
  const beats = heartbeatTimes(SECONDS, new Random(1), rate);
  expect(
    beatScore(
      beatsInEcg(
        ecgOf(beats, () => sign),
        RATE_HZ,
      )!.times,
      beats,
      0.008,
    ).f1,
  ).toBe(1);
});

test('an ECG that shrinks to a third is still followed', () => {
  const beats = heartbeatTimes(SECONDS, new Random(1));
  const { times } = beatsInEcg(
    ecgOf(beats, (beat) => (beat > 55 ? 0.33 : 1)),
    RATE_HZ,
  )!;
  expect(beatScore(times, beats, 0.02).f1).toBe(1);
});

test('a lost beat is put back by the rhythm, and an electrode pop is not a beat', () => {
  const beats = heartbeatTimes(SECONDS, new Random(3));
  const ecg = ecgOf(beats.toSpliced(40, 1));
  const pop = Math.round((beats[20] + 0.5) * RATE_HZ);
  for (let i = 0; i < 60; i++) ecg[pop + i] += 3000 * Math.exp(-i / 6);
  const { times, filled } = beatsInEcg(ecg, RATE_HZ)!;
  expect(beatScore(times, beats, 0.06).f1).toBe(1);
  expect(filled).toEqual([times[40]]);
});

test('a premature beat is kept, and flagged for the reader', () => {
  const beats = heartbeatTimes(SECONDS, new Random(3), 60);
  beats[30] -= 0.42;
  const { times } = beatsInEcg(ecgOf(beats), RATE_HZ)!;
  expect(beatScore(times, beats, 0.008).f1).toBe(1);
  expect(irregularBeats(times)).toContain(times[30]);
});

test('noise, a flat lead and alpha rhythm have no heartbeats', () => {
  const eeg = background(simulatedChannels(['O1', 'O2', 'Pz'], RATE_HZ, false), {
    seconds: SECONDS,
    seed: 1,
    alphaUv: 30,
  });
  expect(beatsInEcg(ecgOf([]), RATE_HZ)).toBeUndefined();
  expect(beatsInEcg(new Float32Array(SECONDS * RATE_HZ), RATE_HZ)).toBeUndefined();
  expect(beatsInEeg(wholeSignals(eeg), RATE_HZ)).toBeUndefined();
});
