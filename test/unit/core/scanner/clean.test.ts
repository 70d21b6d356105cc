import { describe, expect, test } from 'vitest';
import { picked, resampled } from '../../../../src/core/eeg/derived.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { appliedParameters, volumeEvents } from '../../../../src/core/scanner/cleaning.ts';
import { hasGradientArtefact } from '../../../../src/core/scanner/volumes/find-scanning.ts';
import { withGradientArtefact } from '../../../../src/core/simulate/gradient-artefact.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { inScanner } from '../../../../src/core/simulate/scanner.ts';
import { rhythmicBurst } from '../../../../src/core/simulate/waveforms.ts';
import { dot } from '../../../../src/core/stats/descriptive.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { typicalSizes } from '../../../../src/shared/scanner/wording.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { largestDifference } from '../../../support/numbers.ts';
import {
  beatScore,
  clean,
  errorsOf,
  inMemory,
  plainAverages,
  residualUv,
  spikeShareKept,
  wholeSignals,
} from '../../../support/scanner.ts';
import { scalpInScanner, sharesKept } from '../../../support/scanner-scalp.ts';

const ELECTRODES = ['F7', 'F4', 'T7', 'T8', 'Cz', 'O1'];
const RUN = { seed: 4, rateHz: 2000, firstVolumeSeconds: 5.3017, trSeconds: 1.5, volumes: 52, slices: 24 };
const SCANNED = { onset: RUN.firstVolumeSeconds, duration: 78 };
const WHOLE = { onset: 1, duration: 88 };

const { recording: truth, events } = routineEeg({
  seconds: 90,
  seed: 4,
  rateHz: 250,
  electrodes: ELECTRODES,
  ecg: false,
  spikesPerMinute: 8,
});
const spikes = events.filter(({ label }) => label.endsWith('spike'));
const simulated = inScanner(truth, { ...RUN, movementSeconds: 50 });
const recording = inMemory(simulated.recording);
const { markers } = simulated;
const plainUv = residualUv(plainAverages({ ...simulated, recording }), truth, SCANNED);
const withoutEcg = picked(recording, [...ELECTRODES.keys()]);
/** The same EEG in a magnet with no scanning. */
const unscanned = inMemory(inScanner(truth, { ...RUN, volumes: 0 }).recording);

describe.for([
  ['its markers', markers],
  ['no markers', []],
  ['markers of an unknown name', markers.map((marker) => ({ ...marker, label: 'Stimulus/S 15' }))],
  [
    'only a stimulus that is as regular',
    markers.flatMap(({ onset }) =>
      [0, 0.75].map((step) => ({ onset: onset + step + 0.2, duration: 0, label: 'tone' })),
    ),
  ],
])('a run with %s', ([, marks]) => {
  test('is cleaner than plain averages leave it, and keeps its spikes and times', async () => {
    const { cleaned, cleaning } = await clean(recording, marks);
    expect(residualUv(cleaned, truth, WHOLE)).toBeLessThan(0.8 * plainUv);
    expect(spikeShareKept(cleaned, truth, spikes)).toBeGreaterThan(0.9);
    expect(largestDifference(cleaning.runs[0].onsets, simulated.volumes)).toBeLessThan(0.003);
    expect(beatScore(cleaning.beats.times, simulated.beats, 0.01).f1).toBe(1);
    expect(cleaning.runs[0].sliceHz).toBeCloseTo(24 / 1.45, 1);
    expect(largestDifference(cleaning.movements, [50])).toBeLessThan(2);
  });
});

test('volumes before the first marker are cleaned, and are told from those with images', async () => {
  const { cleaned, cleaning } = await clean(recording, markers.slice(3, -1).toSpliced(10, 2));
  expect(residualUv(cleaned, truth, WHOLE)).toBeLessThan(0.8 * plainUv);
  expect(volumeEvents(cleaning).map(({ label }) => label)).toEqual([
    ...Array(3).fill('dummy volume'),
    ...Array(49).fill('volume'),
  ]);
  expect(cleaning.warnings.join()).toMatch(/2 missing markers filled in/);
});

test('without an ECG the pulse is timed from the EEG', async () => {
  const { cleaned, cleaning } = await clean(withoutEcg, markers);
  expect(cleaning.warnings.join()).toMatch(/no ECG channel, so heartbeats were timed from the pulse/);
  expect(beatScore(cleaning.beats.times, simulated.beats, 0.1).f1).toBeGreaterThan(0.99);
  expect(residualUv(cleaned, truth, WHOLE)).toBeLessThan(0.8 * plainUv);
});

test('two runs of different sequences are both found without markers, one by the TR given, and the rest is left alone', async () => {
  const first = withGradientArtefact(
    unscanned,
    { firstVolumeSeconds: 4.01, trSeconds: 1.2, volumes: 28, slices: 20 },
    1,
  );
  const second = { firstVolumeSeconds: 43.5, trSeconds: 2, volumes: 20, slices: 31, pauseSeconds: 0 };
  const { cleaned, cleaning } = await clean(inMemory(withGradientArtefact(first, second, 2)), [], {
    pulse: false,
    tr: 2,
  });
  expect(cleaning.runs.map(({ onsets, trSeconds }) => [onsets.length, trSeconds.toFixed(3)])).toEqual([
    [28, '1.200'],
    [20, '2.000'],
  ]);
  const eeg = picked(unscanned, [...ELECTRODES.keys()]);
  expect(residualUv(cleaned, eeg, WHOLE)).toBeLessThan(4);
  expect(residualUv(cleaned, eeg, { onset: 39.5, duration: 2 })).toBeLessThan(0.2);
});

test('a sparse sequence is cleaned under a quick heart, whose pulses overlap', async () => {
  const sparse = inScanner(truth, {
    ...RUN,
    trSeconds: 4,
    pauseSeconds: 2.5,
    volumes: 20,
    beatsPerMinute: 115,
  });
  const raw = inMemory(sparse.recording);
  const { cleaned, cleaning } = await clean(raw, []);
  expect(largestDifference(cleaning.runs[0].onsets, sparse.volumes)).toBeLessThan(0.003);
  expect(residualUv(cleaned, truth, WHOLE)).toBeLessThan(
    0.8 * residualUv(plainAverages({ ...sparse, recording: raw }), truth, SCANNED),
  );
});

test('fast activity at the very slice frequency survives', async () => {
  const burst = {
    onset: 30.2,
    waveform: rhythmicBurst({ hz: 24 / 1.45, seconds: 2, rampSeconds: 0.1 }),
    fieldUv: [0, 60],
  };
  const [plain, withBurst] = await Promise.all(
    [recording, planted(recording, [burst])].map((each) => clean(each, markers)),
  );
  const kept = errorsOf(withBurst.cleaned, plain.cleaned)[1];
  const given = errorsOf(planted(truth, [burst]), truth)[1];
  expect(dot(kept, given) / dot(given, given)).toBeGreaterThan(0.9);
});

test('motion loops take out what they sense, and little else', async () => {
  const wave = (seconds: number) =>
    Math.sin(31 * seconds + 3 * Math.sin(1.7 * seconds)) * Math.sin(0.4 * seconds) ** 4;
  const signals = wholeSignals(unscanned).map((signal, channel) =>
    signal.map(
      (value, i) => value + (channel < ELECTRODES.length ? 30 * (channel - 2) * wave(i / 2000 - 0.01) : 0),
    ),
  );
  const loop = signals[0].map((_, i) => 200 * wave(i / 2000));
  const moving = memoryRecording(
    [...unscanned.channels, makeChannel('CWL1', 2000, { kind: 'motion' })],
    [...signals, loop],
  );
  const [still, ignored, regressed] = await Promise.all([
    clean(unscanned, []),
    clean(moving, [], { motionLoops: false }),
    clean(moving, []),
  ]);
  expect(regressed.cleaning.motionLoops).toEqual(['CWL1']);
  expect(residualUv(ignored.cleaned, truth, WHOLE)).toBeGreaterThan(15);
  expect(residualUv(regressed.cleaned, truth, WHOLE)).toBeLessThan(
    residualUv(still.cleaned, truth, WHOLE) + 2.5,
  );
});

test('a gap stays a gap, and scanning cut short by it is cleaned on both sides', async () => {
  const segments = [
    { onset: 0, duration: 40 },
    { onset: 44, duration: 46 },
  ];
  const broken = memoryRecording(recording.channels, wholeSignals(recording), segments);
  const { cleaned, cleaning } = await clean(
    broken,
    markers.filter(({ onset }) => onset < 40 || onset > 44),
  );
  expect(cleaned.read([0], 42 * 250, 1)[0][0]).toBeNaN();
  expect(cleaning.runs).toHaveLength(2);
  for (const span of [
    { onset: 1, duration: 38.5 },
    { onset: 44.5, duration: 44 },
  ]) {
    expect(residualUv(cleaned, truth, span)).toBeLessThan(plainUv);
  }
});

test('a clipped channel is named, a flat one stays flat, and trigger codes keep their values', async () => {
  const signals = wholeSignals(recording);
  signals[2] = signals[2].map((value) => Math.max(-1500, Math.min(1500, value)));
  signals[4].fill(7);
  const codes = new Float32Array(signals[0].length).fill(12, 20_001, 20_004);
  const channels = [...recording.channels, makeChannel('Status', 2000, { kind: 'trigger', unit: '' })];
  const { cleaned, cleaning } = await clean(memoryRecording(channels, [...signals, codes]), markers);
  const output = wholeSignals(cleaned);
  expect(cleaning.clipped).toEqual(['T7']);
  expect(
    largestDifference(
      output[4],
      output[4].map(() => 7),
    ),
  ).toBeLessThan(0.01);
  expect(new Set(output[7])).toEqual(new Set([0, 12]));
});

test.for([128, 500])('the copy can be made at %i Hz', async (rate) => {
  const { cleaned } = await clean(recording, markers, { rate });
  expect(cleaned.channels[0].rateHz).toBe(rate);
  expect(residualUv(cleaned, truth, WHOLE)).toBeLessThan(0.8 * plainUv);
});

test('too few volumes, markers without artefact, and no scanning are each said', async () => {
  const brief = inScanner(truth, { ...RUN, volumes: 3 });
  const warningsOf = async (...args: Parameters<typeof clean>) =>
    (await clean(...args)).cleaning.warnings.join(' ');
  expect(await warningsOf(inMemory(brief.recording), brief.markers)).toMatch(
    /^The scanning at 5.3 s has only 3 volumes[^.]*\. Its artefact is still there\.$/,
  );
  expect(await warningsOf(unscanned, markers)).toMatch(/No artefact repeats with the 52 .* markers/);
  expect(await warningsOf(unscanned, [])).toMatch(/No volume markers and no periodic artefact/);
  await expect(clean(truth, [])).rejects.toThrow(/no periodic artefact.*no ECG channel.*nothing was written/);
});

test('scanner data is noticed, but not strong mains nor a copy that is already clean', () => {
  const mains = wholeSignals(unscanned).map((signal) =>
    signal.map((value, i) => value + 300 * Math.sin(i * 0.05 * Math.PI) + 90 * Math.sin(i * 0.15 * Math.PI)),
  );
  expect([hasGradientArtefact(recording, markers), hasGradientArtefact(recording, [])]).toEqual([true, true]);
  expect(hasGradientArtefact(unscanned, markers)).toBe(false);
  expect(hasGradientArtefact(memoryRecording(unscanned.channels, mains), [])).toBe(false);
});

test.skipIf(!hasData)(
  'a real run has two volumes before its markers, and is found without them too',
  async () => {
    const file = openRecording({ path: dataPath('scanner', 'tmaze_ecg.vhdr') });
    const [marked, bare] = await Promise.all(
      [file.annotations(), []].map(async (marks) => (await clean(file, marks)).cleaning),
    );
    expect([marked.runs[0].dummies, marked.runs[0].onsets.length]).toEqual([2, 422]);
    expect(marked.runs[0].onsets[2]).toBeCloseTo(36.328, 3);
    expect(largestDifference(bare.runs[0].onsets, marked.runs[0].onsets)).toBeLessThan(0.05);
    expect(beatScore(bare.beats.times, marked.beats.times).f1).toBeGreaterThan(0.995);
  },
);

test('Allen’s plain average takes a share of each spike with it, where the default does not', async () => {
  const kept = async (gradientMethod) => {
    const settings = { gradientMethod, pulse: false, averagedVolumes: 5 };
    const { cleaned } = await clean(
      inMemory(withGradientArtefact(resampled(truth, 2000), RUN, 1)),
      markers,
      settings,
    );
    return spikeShareKept(cleaned, truth, spikes);
  };
  // A spike is one of the five volumes in its own average.
  expect(await kept('allen')).toBeCloseTo(0.8, 1);
  expect(await kept('adaptive')).toBeGreaterThan(0.95);
});

test('the record names only the steps that had something to work on', async () => {
  const { cleaning } = await clean(unscanned, []);
  expect(appliedParameters(cleaning)).toEqual({
    rate: 250,
    pulse: true,
    pulseMethod: 'adaptive',
    averagedBeats: 31,
    motionLoops: false,
  });
});

describe.skipIf(!hasData)('real scalp EEG in the bore', () => {
  test('without markers takes its TR from the BOLD run', async () => {
    const { cleaning } = await clean(
      scalpInScanner().recording,
      [],
      { pulse: false },
      undefined,
      [3.1, 1.95],
    );
    expect(cleaning.runs).toMatchObject([{ trSeconds: expect.closeTo(1.95, 3), onsets: { length: 7 } }]);
  });

  test('with no scanning and no ECG is cleaned only once it is said to be from the scanner', async () => {
    const whole = scalpInScanner().recording;
    const late = memoryRecording(
      whole.channels,
      wholeSignals(whole).map((signal) => signal.slice(20.5 * 500)),
    );
    await expect(clean(late, [])).rejects.toThrow('say that this was recorded in the scanner');
    const { cleaning } = await clean(late, [], { inScanner: true });
    const { beforeUv, afterUv } = typicalSizes(cleaning);
    expect(cleaning.beats.source).toBe('eeg');
    expect(afterUv).toBeLessThan(0.6 * beforeUv);
  });

  test('keeps planted spikes and their slow waves', async () => {
    const shares = await sharesKept([101]);
    expect(Math.min(...shares.flatMap(Object.values))).toBeGreaterThan(0.85);
  });
});
