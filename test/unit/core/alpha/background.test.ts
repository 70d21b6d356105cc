import { describe, expect, test } from 'vitest';
import { picked, resampled } from '../../../../src/core/eeg/derived.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels } from '../../../../src/core/eeg/recording.ts';
import { heartbeatTimes, heartSources } from '../../../../src/core/simulate/heart.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { backgroundFacts } from '../../../../src/shared/alpha/wording.ts';
import {
  cleaningOf,
  EQUIPMENT,
  healthy,
  joined,
  loaded,
  measure,
  minuteOf,
  PEOPLE,
  plantedSourceCorrelations,
  proposalAccuracy,
  samplesOf,
  scoreOf,
  withAlphaScaled,
} from '../../../support/background.ts';
import { dataPath, hasData } from '../../../support/data.ts';

const QUIET = {
  seconds: 80,
  seed: 4,
  rateHz: 128,
  foci: [],
  ecg: false,
  blinksPerMinute: 0,
  musclePerMinute: 0,
  popsPerMinute: 0,
};
const quiet = routineEeg({ ...QUIET, alphaHz: 9.2 }).recording;
const noise = new Random(1);
const withoutIca = { ica: false };

function altered(change: (electrode: string, signal: Float32Array) => Float32Array) {
  return memoryRecording(
    quiet.channels,
    samplesOf(quiet).map((signal, channel) => change(quiet.channels[channel].label, signal)),
  );
}

const without = (names: RegExp) =>
  picked(
    quiet,
    allChannels(quiet).filter((index) => !names.test(quiet.channels[index].label)),
  );

test('ICA recovers planted sources', () => {
  expect(Math.min(...plantedSourceCorrelations(9))).toBeGreaterThan(0.95);
});

test('the posterior rhythm is found where it was planted, and nowhere without one', async () => {
  const { dominantHz } = (await measure(quiet, withoutIca)).measures;
  expect(Math.abs(dominantHz.left - 9.2)).toBeLessThan(0.4);
  expect(Math.abs(dominantHz.right - 9.2)).toBeLessThan(0.4);
  const flat = await measure(routineEeg({ ...QUIET, alphaUv: 0 }).recording, withoutIca);
  expect(flat.measures.dominantHz).toEqual({ left: null, right: null });
});

test('a frontal rhythm is not given as the posterior one, and a warning names it', async () => {
  const { recording } = routineEeg({ ...QUIET, alphaUv: 0 });
  const spindling = samplesOf(recording).map((signal, channel) =>
    recording.channels[channel].label.startsWith('F')
      ? signal.map((value, at) => value + 20 * Math.sin((2 * Math.PI * 11 * at) / QUIET.rateHz))
      : signal,
  );
  const { measures, warnings } = await measure(memoryRecording(recording.channels, spindling), {
    ...withoutIca,
    eyes: 'whole',
  });
  expect(measures.dominantHz).toEqual({ left: null, right: null });
  expect(warnings.join()).toMatch(/rhythm at 1(0\.9|1\.[01]) Hz is larger at the front/);
});

test('a doubled O1 shows as an asymmetry to the left', async () => {
  const alphaAt = async (recording) =>
    (await measure(recording, withoutIca)).measures.asymmetry.at(-1).percent[2];
  expect(Math.abs(await alphaAt(quiet))).toBeLessThan(15);
  expect(
    await alphaAt(altered((name, signal) => (name === 'O1' ? signal.map((value) => 2 * value) : signal))),
  ).toBeGreaterThan(45);
});

test('a weaker hemisphere is named, and one odd electrode is not taken for it', async () => {
  const weakened = async (names: RegExp) => {
    const recording = altered((name, signal) =>
      names.test(name) ? signal.map((value) => value / 3) : signal,
    );
    const text = new Map(backgroundFacts(await measure(recording, withoutIca))).get('Amplitude asymmetry');
    return Array.from(text.matchAll(/(\w+) (\d+)% below/g), ([, side, size]) => ({
      size: Number(size),
      side,
    }));
  };
  expect((await weakened(/[2468]$/)).filter(({ size }) => size > 30).map(({ side }) => side)).toEqual([
    'right',
    'right',
  ]);
  expect((await weakened(/^T8$/)).filter(({ size }) => size > 20)).toEqual([]);
});

test('planted blinks are counted and removed, and the reader can keep them', async () => {
  const { recording, events } = routineEeg({ ...QUIET, blinksPerMinute: 12 });
  const { blinks, components, measures } = await measure(recording, { eyes: 'whole' });
  expect(Math.abs((blinks.analysed.strictPerMinute * 80) / 60 - events.length)).toBeLessThanOrEqual(1);
  const eye = components.findIndex(({ kind }) => kind === 'eye');
  const kept = await measure(recording, {
    eyes: 'whole',
    keepComponents: [String(eye + 1)],
    removeComponents: ['18'],
  });
  expect([kept.components[eye].removed, kept.components[17].removed]).toEqual([false, true]);
  expect(kept.measures.bandPowerUv2[0][0]).toBeGreaterThan(3 * measures.bandPowerUv2[0][0]);
});

test.each([true, false])('a strong heartbeat is removed (ECG channel: %s)', async (ecg) => {
  const { recording } = routineEeg({ ...QUIET, ecg: true });
  const beats = heartSources(recording.channels, heartbeatTimes(80, new Random(4, 1)));
  const strong = planted(
    recording,
    beats.map((beat) => ({ ...beat, fieldUv: beat.fieldUv.map((size) => 12 * size) })),
  );
  const { components } = await measure(ecg ? strong : picked(strong, allChannels(quiet)));
  expect(components.filter(({ kind }) => kind === 'heart')).toHaveLength(1);
});

test('alpha that comes and goes is taken for neither eye nor heart', async () => {
  const { components, eyes } = await measure(
    joined([routineEeg({ ...QUIET, alphaUv: 2 }).recording, routineEeg({ ...QUIET, alphaUv: 40 }).recording]),
  );
  expect(components.filter(({ kind }) => kind === 'heart')).toEqual([]);
  expect(eyes.source).toBe('proposed');
  expect(Math.abs(eyes.closed[0].onset - 80)).toBeLessThanOrEqual(2);
});

test('marks choose the windows, and an artefact or a gap splits them', async () => {
  const gapped = memoryRecording(quiet.channels, samplesOf(quiet), [
    { onset: 0, duration: 55 },
    { onset: 60, duration: 20 },
  ]);
  const marks = [
    { onset: 3, duration: 0, label: 'EC' },
    { onset: 24, duration: 2, label: 'artifact' },
    { onset: 75, duration: 0, label: 'Eyes open' },
  ];
  expect((await measure(gapped, withoutIca, marks)).windowOnsets).toEqual([3, 13, 26, 36, 60]);
});

test('a window with a large artefact is rejected', async () => {
  const popped = altered((name, signal) => (name === 'T7' ? signal.fill(900, 33 * 128, 33.3 * 128) : signal));
  expect((await measure(popped, withoutIca)).rejectedOnsets).toEqual([30]);
});

test.each([
  ['missing electrodes', without(/^(T8|O1)$/), 'F7-F3 C3-Cz P7-P3 P3-Pz', []],
  [
    'a flat one',
    altered((name, signal) => (name === 'F3' ? signal.fill(0) : signal)),
    'T7-C3 P7-P3 O1-P3',
    ['F3 flat'],
  ],
  [
    'a noisy one',
    altered((name, signal) => (name === 'P4' ? signal.map(() => 300 * noise.normal()) : signal)),
    'F7-F3 T7-C3 P7-T7 O1-P7',
    ['P4 noisy'],
  ],
])('near derivations stand in for %s, on both sides', async (_, recording, lefts, bad) => {
  const { profile, badElectrodes } = await measure(recording, withoutIca);
  expect(profile.derivations.filter((_name, index) => index % 2 === 0).join(' ')).toBe(lefts);
  expect(badElectrodes.map(({ electrode, reason }) => `${electrode} ${reason}`)).toEqual(bad);
});

describe('no score is given, and the reason is, with', () => {
  test.each([
    ['no electrodes at the back', without(/^[OP]/), 'missing or unusable here: P7, P3, P8, P4, O1, O2.'],
    [
      'three windows',
      memoryRecording(quiet.channels, samplesOf(quiet, 39)),
      '4 stretches of 10 s, and the 39 s awake and at rest hold 3',
    ],
  ])('%s', async (_, recording, reason) => {
    const { profile, shortfall } = await measure(recording, withoutIca);
    expect(profile).toBeNull();
    expect(shortfall).toContain(reason);
  });

  test('too low a sampling rate, no whole window, or only sleep', async () => {
    await expect(measure(resampled(quiet, 64))).rejects.toThrow('at least 80 Hz. This recording has 64 Hz');
    await expect(measure(memoryRecording(quiet.channels, samplesOf(quiet, 8)))).rejects.toThrow(
      'no unbroken 10 s',
    );
    await expect(measure(quiet, withoutIca, [{ onset: 0, duration: 0, label: 'N2' }])).rejects.toThrow(
      'none is awake and at rest',
    );
  });
});

describe.skipIf(!hasData)('on real EEG', () => {
  test.each(PEOPLE)(
    '%s scores lower with open eyes, is cleaned of blinks, and has closed eyes proposed',
    async (person) => {
      const [open, closed] = ['open', 'closed'].map((eyes) => minuteOf(person, eyes));
      expect(await scoreOf(open, 'whole')).toBeLessThan(await scoreOf(closed));
      expect(await proposalAccuracy([open, closed], 'open')).toBeGreaterThanOrEqual(0.85);
      const { blinkCut, alphaChange } = await cleaningOf(joined([open, closed]));
      expect(blinkCut).toBeGreaterThanOrEqual(0.8);
      expect(alphaChange).toBeLessThan(0.1);
    },
  );

  test.each(['epilepsy/LPD_sample2.vhdr', 'epilepsy/SZ_sample2.vhdr'])(
    'the discharges of %s give no posterior rhythm',
    async (name) => {
      const { measures } = await measure(loaded(dataPath(name)), withoutIca);
      expect(measures.dominantHz).toEqual({ left: null, right: null });
    },
  );

  test('the score falls when alpha is halved, and hardly moves with rate, gain or reference', async () => {
    const recording = healthy(4);
    const score = await scoreOf(recording);
    expect(await scoreOf(withAlphaScaled(recording, 0.5), 'whole')).toBeLessThan(score / 2);
    for (const store of Object.values(EQUIPMENT))
      expect(Math.abs((await scoreOf(store(recording))) - score)).toBeLessThan(0.03);
  });
});
