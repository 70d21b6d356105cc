import { describe, expect, test } from 'vitest';
import { summariseArtefacts } from '../../../../src/core/artefacts/summary.ts';
import { artefactEvents, artefactOn, artefactSpans } from '../../../../src/core/eeg/artefact-map.ts';
import { picked, resampled } from '../../../../src/core/eeg/derived.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels } from '../../../../src/core/eeg/recording.ts';
import { lennoxGastautEeg } from '../../../../src/core/simulate/lennox-gastaut.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { channelsWith, mapOf, openPublic, shareCovered, shareTouched } from '../../../support/artefacts.ts';
import { hasData } from '../../../support/data.ts';
import { TRIAL_MONTAGES } from '../../../support/gpfa-trials.ts';

const inMemory = (recording, segments?) =>
  memoryRecording(
    recording.channels,
    recording.read(allChannels(recording), 0, recording.durationSeconds * recording.channels[0].rateHz),
    segments,
  );
const QUIET = { seed: 3, ecg: false, blinksPerMinute: 0, musclePerMinute: 0, popsPerMinute: 0 };
const waking = routineEeg({
  ...QUIET,
  seconds: 180,
  blinksPerMinute: 8,
  musclePerMinute: 5,
  popsPerMinute: 5,
});
const eeg = inMemory(waking.recording);
const planted = (label) => waking.events.filter((event) => event.label === label);

test.each([
  ['as recorded', eeg],
  ['bipolar', TRIAL_MONTAGES.bipolar(eeg)],
  ['at 128 Hz', resampled(eeg, 128)],
])('planted blinks, muscle and pops are mapped by kind, %s', async (_, recording) => {
  const map = await mapOf(recording);
  expect(shareTouched(map, planted('blink'), ['eye'])).toBeGreaterThan(0.85);
  expect(shareTouched(map, planted('muscle'), ['muscle'])).toBeGreaterThan(0.7);
  // Half of the planted pops are under 80 µV once filtered, and no steeper than the waves around them.
  expect(shareTouched(map, planted('electrode pop'), ['electrode'])).toBeGreaterThan(1 / 3);
  for (const burst of planted('muscle'))
    expect(channelsWith(map, burst, ['muscle']).join()).not.toMatch(/Cz|Pz/);
});

test.each([1, 8])('spikes at %d times their size, and alpha, are no artefact', async (times) => {
  const { recording, events } = routineEeg({ ...QUIET, seconds: 90, spikesPerMinute: 12 });
  const background = inMemory(routineEeg({ ...QUIET, seconds: 90, foci: [] }).recording);
  const [rows, quiet] = [recording, background].map((one) => one.read(allChannels(one), 0, 90 * 256));
  const scaled = rows.map((row, at) => row.map((uv, i) => quiet[at][i] + times * (uv - quiet[at][i])));
  expect(events.length).toBeGreaterThan(20);
  expect(artefactEvents(await mapOf(memoryRecording(recording.channels, scaled)))).toEqual([]);
});

test('GPFA, slow spike-and-wave and spindles are no artefact', async () => {
  const { recording, events } = lennoxGastautEeg({ seconds: 180, seed: 2 });
  const map = await mapOf(recording);
  const brain = events.filter(({ label }) => /GPFA|spike|spindle/.test(label));
  expect(shareTouched(map, brain, ['eye', 'movement', 'electrode'])).toBeLessThan(0.05);
  for (const event of brain) expect(shareCovered(map, event, 0.25)).toBe(0);
});

test('a dropout, missing samples and a dead channel are flat, across blocks and beside a gap', async () => {
  const random = new Random(1);
  const names = ['C3', 'C4', 'O1', 'O2'];
  const signals = names.map(() => new Float32Array(800 * 128).map(() => 3 * random.normal()));
  signals[0].fill(120, 590 * 128, 615 * 128);
  signals[1].fill(NaN, 10 * 128, 12 * 128);
  signals[3].fill(0);
  const segments = [
    { onset: 0, duration: 700 },
    { onset: 750, duration: 50 },
  ];
  const channels = names.map((name) => makeChannel(name, 128));
  const map = await mapOf(memoryRecording(channels, signals, segments));
  expect(names.map((_, row) => artefactSpans(map, 'flat', row))).toEqual([
    [{ onset: 590, duration: 25 }],
    [{ onset: 10, duration: 2 }],
    [],
    segments,
  ]);
  expect(summariseArtefacts(map, segments)).toMatchObject({ recordedSeconds: 750, badChannels: ['O2'] });
});

test('on depth contacts fast activity is no muscle, and a flat contact is named', async () => {
  const random = new Random(2);
  const channels = [1, 2, 3].map((number) =>
    makeChannel(`C${number}`, 512, { kind: 'eeg', electrode: null, contact: { shaft: 'C', number } }),
  );
  const signals = channels.map(() => new Float32Array(20 * 512).map(() => 80 * random.normal()));
  signals[1].fill(3000, 5 * 512, 9 * 512);
  const [flat, ...others] = artefactEvents(await mapOf(memoryRecording(channels, signals)));
  expect([flat.label, flat.channels, Math.round(flat.duration), others]).toEqual(['flat', ['C2'], 4, []]);
});

test('one channel, and a recording of half a second, get a map', async () => {
  expect((await mapOf(picked(eeg, [0]))).channels).toEqual(['Fp1']);
  expect((await mapOf(inMemory(eeg, [{ onset: 0, duration: 0.5 }]))).channels).toHaveLength(19);
});

describe.skipIf(!hasData)('on real EEG', () => {
  test('chewing is muscle at the temples, and leaves the vertex clean', async () => {
    const map = await mapOf(openPublic('monitoring/PN09-1-between.edf'));
    const chewing = { onset: 20, duration: 5 };
    expect(shareCovered(map, chewing, 0.15, ['muscle'])).toBeGreaterThan(0.9);
    expect(artefactOn(map, 'T8', chewing)).toBe('muscle');
    expect(artefactOn(map, 'Cz', chewing)).toBeNull();
  });

  test('frequent blinks are found', async () => {
    const map = await mapOf(openPublic('monitoring/PN16-1-between.edf'));
    expect(artefactSpans(map, 'eye', map.channels.indexOf('Fp1')).length).toBeGreaterThan(25);
  });

  test.each([
    ['GPD_sample1.vhdr', 0, 50],
    ['GPD_sample2.edf', 0, 50],
    ['GRDA_sample1.edf', 0, 50],
    ['LPD_sample3.edf', 0, 50],
    ['LRDA_sample1.edf', 0, 50],
    ['SZ_sample1.vhdr', 21, 25],
    ['absence.edf', 0, 5],
  ])('%s is neither eye nor movement, and stays usable', async (name, onset, duration) => {
    const map = await mapOf(openPublic('epilepsy', name));
    expect(shareCovered(map, { onset, duration }, 0, ['eye', 'movement'])).toBe(0);
    expect(shareCovered(map, { onset, duration }, 0.5)).toBe(0);
  });
});
