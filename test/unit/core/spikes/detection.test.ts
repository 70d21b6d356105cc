import { describe, expect, test } from 'vitest';
import { mixed, picked, resampled } from '../../../../src/core/eeg/derived.ts';
import { dipoleField, dipoleUnder } from '../../../../src/core/eeg/head-model.ts';
import { matchOnsets } from '../../../../src/core/eeg/matching.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../../../src/core/eeg/recording.ts';
import { heartbeatTimes } from '../../../../src/core/simulate/heart.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { spikeWave, throughKnots } from '../../../../src/core/simulate/waveforms.ts';
import candidateBlock from '../../../../src/core/spikes/candidates/candidate-block.task.ts';
import { FITTED_MODEL } from '../../../../src/core/spikes/candidates/fitted.ts';
import { layoutOf } from '../../../../src/core/spikes/eeg.ts';
import { tallyOf } from '../../../../src/core/spikes/rates.ts';
import { doubtedAt, matchesAbove } from '../../../../src/core/spikes/search.ts';
import { parseTemplate, savedTemplateOf } from '../../../../src/core/spikes/template-file.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { rateText } from '../../../../src/shared/spikes/wording.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import {
  asBipolar,
  findSpikes,
  fociOf,
  joined,
  runTrial,
  scoreOf,
  trial,
} from '../../../support/planted-spikes.ts';

const SECONDS = 120;
const RATE_HZ = 128;
const calm = { foci: [], blinksPerMinute: 0, musclePerMinute: 0, popsPerMinute: 0, ecg: false };
const quiet = (seed: number) =>
  joined([routineEeg({ ...calm, seconds: SECONDS, seed, rateHz: RATE_HZ }).recording]);
const background = quiet(1);
const { recording, events, marks, blinks } = trial(background, {
  seed: 1,
  size: 8,
  foci: fociOf('T8 30 bells dipole'),
});
const signalsOf = (eeg: Recording) => eeg.read(allChannels(eeg), 0, SECONDS * RATE_HZ);
const scaled = (eeg: Recording, gain: number) =>
  mixed(
    eeg,
    eeg.channels.map((channel, index) => ({ channel, mixture: [[index, gain]] })),
  );
const searchOf = async (...request: Parameters<typeof findSpikes>) =>
  (await findSpikes(...request)).searches[0];

describe('from marks', () => {
  test.each([1, 15])('%i of them find the rest, each at its peak', async (count) => {
    const search = await searchOf(recording, { marks: marks.slice(0, count) });
    expect(search.targetElectrode).toBe('T8');
    expect(scoreOf(search, events).f1).toBeGreaterThan(0.9);
    expect(matchOnsets(matchesAbove(search), events, 0.015).pairs.length).toBeGreaterThan(26);
  });

  test('the paper’s filter scales to 100% and takes its threshold from the ROC', async () => {
    const search = await searchOf(recording, { marks: marks.slice(0, 15) }, { method: 'matched' });
    expect(search).toMatchObject({ targetElectrode: 'T8', thresholdRule: 'roc' });
    expect(Math.max(...search.matches.map(({ score }) => score))).toBe(100);
    expect(scoreOf(search, events).f1).toBeGreaterThan(0.75);
  });

  test.each([1, 0])('polarity and unit make no difference, with %i marks', async (count) => {
    const input = { marks: marks.slice(0, count) };
    const [plain, odd] = await Promise.all(
      [1, -1024].map((gain) => searchOf(scaled(recording, gain), input)),
    );
    expect(matchesAbove(plain).length).toBeGreaterThan(10);
    expect(matchesAbove(odd).map(({ onset }) => onset)).toEqual(
      matchesAbove(plain).map(({ onset }) => onset),
    );
  });

  test('a bipolar recording is searched as it is, and so is a single channel', async () => {
    const bipolar = await searchOf(asBipolar(recording), { marks: marks.slice(0, 5) });
    expect(bipolar.targetElectrode).toMatch(/T8-|-T8/);
    expect(scoreOf(bipolar, events).f1).toBeGreaterThan(0.85);
    const single = await searchOf(picked(recording, [11]), { marks: marks.slice(0, 5) });
    expect(scoreOf(single, events).f1).toBeGreaterThan(0.75);
  });

  test('two foci are both found, whether their marks have two labels or one', async () => {
    const two = trial(background, {
      seed: 2,
      size: 8,
      foci: fociOf('T7 24 bells dipole, F4 16 spikeWave blob'),
    });
    const some = two.marks.filter((_, index) => index % 4 === 0);
    const { searches } = await findSpikes(two.recording, { marks: some });
    expect(searches.map(({ label, targetElectrode }) => [label, targetElectrode])).toEqual([
      ['T7', 'T7'],
      ['F4', 'F4'],
    ]);
    for (const search of searches) {
      expect(
        scoreOf(
          search,
          two.events.filter(({ label }) => label === search.label),
        ).f1,
      ).toBeGreaterThan(0.9);
    }
    const pooled = await searchOf(two.recording, {
      marks: some.map((mark) => ({ ...mark, label: 'spike' })),
    });
    expect(scoreOf(pooled, two.events).f1).toBeGreaterThan(0.9);
  });

  test('a mark drawn around a discharge, or made twice, counts once at its peak', async () => {
    // The first event lies in a burst of muscle.
    const [, first, second] = events;
    const drawn = { ...first, onset: first.onset - 0.25, duration: 0.6 };
    const { matches } = await searchOf(recording, { marks: [drawn, second, second] });
    const marked = matches.filter((match) => match.marked);
    expect(marked).toHaveLength(2);
    expect(matchOnsets(marked, [first, second], 0.015).pairs).toHaveLength(2);
  });

  test.each([
    ['on nothing', 59.9],
    ['on a blink', blinks[0].onset],
    ['at the start of the file', 0.02],
    ['at its end', SECONDS - 0.02],
  ])('one mark %s spoils no search', async (_, onset) => {
    const search = await searchOf(recording, { marks: [...marks.slice(1, 4), { ...marks[0], onset }] });
    expect(scoreOf(search, events).f1).toBeGreaterThan(0.9);
  });

  test('gaps, dropouts, flat channels and stray marks are skipped with a count', async () => {
    const signals = signalsOf(recording);
    signals[0].fill(5);
    signals[3].fill(NaN, 1000, 1010);
    const segments = [
      { onset: 0, duration: 50 },
      { onset: 60, duration: 60 },
    ];
    const inside = events.filter(({ onset }) => onset < 50 || onset > 60);
    const stray = [-3, 55, 500].map((onset) => ({ ...marks[0], onset }));
    const { searches, warnings } = await findSpikes(memoryRecording(recording.channels, signals, segments), {
      marks: [...inside.slice(0, 5), ...stray],
    });
    expect(warnings).toEqual([
      'Skipped 2 of 8 events: outside the recording.',
      'Skipped 1 of 8 events: in a gap of the recording.',
      'Left out 1 flat channel: Fp1.',
    ]);
    expect(scoreOf(searches[0], inside).f1).toBeGreaterThan(0.9);
    await expect(findSpikes(recording, { marks: [stray[2]] })).rejects.toThrow(/None of the marks.*outside/);
  });

  test('too slow a rate and too short a recording are refused', async () => {
    await expect(findSpikes(resampled(recording, 32), {})).rejects.toThrow(/64 Hz or more/);
    const brief = memoryRecording(recording.channels, recording.read(allChannels(recording), 0, 2 * RATE_HZ));
    await expect(findSpikes(brief, { marks: [{ ...marks[0], onset: 1 }] })).rejects.toThrow(/too little EEG/);
  });
});

describe('rejections', () => {
  const two = trial(background, {
    seed: 5,
    size: 12,
    foci: fociOf('T8 20 bells dipole, C4 20 bells dipole'),
  });
  const [wanted, unwanted] = ['T8', 'C4'].map((place) => two.events.filter(({ label }) => label === place));
  const hits = (search, truth) => matchOnsets(matchesAbove(search), truth, 0.1).pairs.length;

  test('take their look-alikes out of the candidates, and leave another focus', async () => {
    const first = await searchOf(two.recording, {});
    const next = await searchOf(two.recording, { rejected: unwanted.slice(0, 8) });
    expect(hits(first, unwanted)).toBeGreaterThan(14);
    expect(hits(next, unwanted)).toBeLessThan(5);
    expect(hits(next, wanted)).toBe(hits(first, wanted));
    expect(doubtedAt(next, next.threshold, 10).map(({ doubt }) => doubt)).toContain('rejected');
  });

  test('do the same for a search from marks', async () => {
    const given = [...wanted.slice(0, 3), unwanted[0]].map((mark) => ({ ...mark, label: 'spike' }));
    const first = await searchOf(two.recording, { marks: given });
    const next = await searchOf(two.recording, { marks: given, rejected: unwanted.slice(1, 6) });
    expect(hits(first, unwanted)).toBeGreaterThan(10);
    expect(hits(next, unwanted)).toBeLessThan(5);
    expect(hits(next, wanted)).toBeGreaterThan(17);
  });

  test('of a few true discharges do not lose the rest', async () => {
    const search = await searchOf(recording, { marks: marks.slice(0, 5), rejected: events.slice(5, 8) });
    expect(scoreOf(search, events).recall).toBeGreaterThan(0.85);
  });
});

test('a rate leaves out a run and its discharges, until the reader rejects the run', () => {
  const run = { onset: 60, duration: 30, label: 'LPD' };
  const result = { usable: [{ onset: 0, duration: 120 }], patterns: [run] };
  const onsets = [10, 20, 61, 62, 63, 100, 150];
  expect(tallyOf(onsets, result, [])).toMatchObject({
    perMinute: 2,
    within: [undefined, undefined, 'LPD', 'LPD', 'LPD', undefined, undefined],
  });
  expect(tallyOf(onsets, result, [], { confirmed: [], rejected: [run] }).perMinute).toBe(3);
});

test('under a minute of EEG gives a count and no rate', () => {
  const tally = tallyOf([3, 9], {}, [{ onset: 0, duration: 25 }]);
  expect(tally.perMinute).toBeNull();
  expect(rateText(tally)).toBe('2 events in the 25 s searched, which is too little for a rate.');
});

describe('a saved template', async () => {
  const { template } = await searchOf(recording, { marks: marks.slice(0, 15) });
  const saved = savedTemplateOf(template!, 'Right temporal', 'spike');

  test('finds the discharge in another recording, at another rate and with fewer electrodes', async () => {
    const other = trial(quiet(2), { seed: 3, size: 8, foci: fociOf('T8 20 bells dipole') });
    const smaller = resampled(picked(other.recording, allChannels(recording).slice(3)), 200);
    const search = await searchOf(smaller, { template: parseTemplate(JSON.stringify(saved), 't.json') });
    expect(scoreOf(search, other.events).f1).toBeGreaterThan(0.9);
  });

  test('says what is missing from a recording that it cannot search', async () => {
    await expect(findSpikes(asBipolar(recording), { template: saved })).rejects.toThrow(/largest at T8/);
  });

  test.each([
    ['{"format":', /t\.json is not a spike template/],
    [JSON.stringify({ ...saved, version: 2 }), /format version 2/],
    [JSON.stringify({ ...saved, waveformsUv: [[1]] }), /damaged.*one second/],
  ])('is refused when its file is not whole or is newer (%#)', (text, message) => {
    expect(() => parseTemplate(text, 't.json')).toThrow(message);
  });
});

describe('without marks', () => {
  test('clear discharges are proposed, and blinks, muscle and pops are not', async () => {
    const clear = trial(background, { seed: 1, size: 12, foci: fociOf('T8 30 bells dipole') });
    const { precision, recall } = scoreOf(await searchOf(clear.recording, {}), clear.events);
    expect(precision).toBeGreaterThan(0.9);
    expect(recall).toBeGreaterThan(0.7);
  });

  test.each([
    ['generalised spike-and-wave at 3 Hz', { hz: 3, seconds: 10 }],
    ['periodic discharges as steady as a heartbeat', { hz: 1, seconds: 110, electrode: 'P4' }],
  ])('%s: each spike is proposed', async (_, run) => {
    const patient = runTrial(background, { seed: 2, size: 12, ...run });
    expect(scoreOf(await searchOf(patient.recording, {}), patient.events).f1).toBeGreaterThan(0.9);
  });

  test('the corner where a brisk blink starts is no spike', async () => {
    const sizes = { Fp1: 450, Fp2: 480, F7: 170, F8: 220, F3: 150, F4: 150, Fz: 110 };
    const fieldUv = background.channels.map(({ label }) => sizes[label as keyof typeof sizes] ?? 0);
    const waveform = throughKnots([
      [0, 0],
      [0.04, 1],
      [0.08, 0.85],
      [0.19, -0.4],
      [0.5, 0],
    ]);
    const blinks = Array.from({ length: 30 }, (_, index) => ({ onset: 2 + 3.7 * index, waveform, fieldUv }));
    expect(matchesAbove(await searchOf(planted(background, blinks), {})).length).toBeLessThan(3);
  });

  test.each(['good', 'flat', 'absent'])('a heartbeat on the scalp is no spike (ECG %s)', async (lead) => {
    const hasEcg = lead === 'good';
    const channels = [
      ...background.channels,
      makeChannel('ECG', RATE_HZ, { kind: lead === 'absent' ? 'other' : 'ecg' }),
    ];
    const base = memoryRecording(channels, [...signalsOf(background), new Float32Array(SECONDS * RATE_HZ)]);
    const ecgUv = lead === 'flat' ? 0 : 1000;
    const fieldUv = channels.map(({ label }) => ({ T7: 150, P7: 110, F7: 90, ECG: ecgUv })[label] ?? 0);
    const waveform = spikeWave({ widthSeconds: 0.05, slowWave: 0 });
    const sourceAt = (onset: number) => ({ onset, waveform, fieldUv });
    const beats = heartbeatTimes(SECONDS, new Random(1));
    const every = await findSpikes(planted(base, beats.map(sourceAt)), {});
    expect(matchesAbove(every.searches[0]).length).toBeLessThan(0.05 * beats.length);
    expect(every.warnings).toEqual(
      hasEcg ? [] : [expect.stringMatching(/at T7, that recur like a heartbeat/)],
    );
    const few = planted(base, beats.filter((_, beat) => beat % 10 === 5).map(sourceAt));
    expect(matchesAbove(await searchOf(few, {})).length).toBeGreaterThan(0.08 * beats.length);
  });

  test('hum that swamps the EEG is named', async () => {
    const signals = signalsOf(background).map((signal, channel) =>
      signal.map((uv, i) => uv + 3000 * Math.sin((2 * Math.PI * 50 * i) / RATE_HZ + channel)),
    );
    const { warnings } = await findSpikes(memoryRecording(background.channels, signals), {});
    expect(warnings).toContainEqual(expect.stringMatching(/^Mains hum at 50 Hz/));
  });

  test('nothing stands out in a dropout, or from the quiet beside it', async () => {
    const signals = signalsOf(background).map((signal) => signal.fill(0, 40 * RATE_HZ, 80 * RATE_HZ));
    const found = matchesAbove(await searchOf(memoryRecording(background.channels, signals), {}));
    const isAtAStep = (onset: number) => [40, 80].some((edge) => Math.abs(onset - edge) < 0.1);
    expect(found.filter(({ onset }) => onset > 37 && onset < 83 && !isAtAStep(onset))).toEqual([]);
  });

  test('where a block starts makes no difference', () => {
    const { layout } = layoutOf(recording);
    const [whole, part] = [0, 1233].map((readStart) => {
      const block = { start: 5201, end: 9000, readStart, readEnd: 15_000 - readStart };
      return candidateBlock.run({ layout, model: FITTED_MODEL, block }, recording);
    });
    expect(whole.length).toBeGreaterThan(5);
    expect(part).toMatchObject(
      whole.map(({ onset, channel, logOdds }) => ({
        onset,
        channel,
        logOdds: logOdds.map((odds) => expect.closeTo(odds, 2)),
      })),
    );
  });

  test('a bipolar montage gives the same discharges, each at a pair of its electrode', async () => {
    const clear = trial(background, { seed: 1, size: 12, foci: fociOf('T8 30 bells dipole') });
    const search = await searchOf(asBipolar(clear.recording), {});
    expect(scoreOf(search, clear.events).f1).toBeGreaterThan(0.8);
    expect(search.targetElectrode).toMatch(/T8-|-T8/);
  });

  test('a spike on a clean channel is found beside muscle on the other side', async () => {
    const random = new Random(4);
    const onsets = Array.from({ length: 12 }, (_, index) => ({ onset: 6 + 9 * index }));
    const signals = signalsOf(background);
    for (const name of ['T7', 'F7']) {
      const signal = signals[background.channels.findIndex(({ label }) => label === name)];
      for (const { onset } of onsets)
        for (let at = (onset - 1) * RATE_HZ; at < (onset + 1) * RATE_HZ; at++)
          signal[at] += 60 * random.normal();
    }
    const fieldUv = dipoleField(background.channels, dipoleUnder('C4'), 150);
    const sources = onsets.map(({ onset }) => ({ onset, waveform: spikeWave(), fieldUv }));
    const found = matchesAbove(
      await searchOf(planted(memoryRecording(background.channels, signals), sources), {}),
    );
    expect(matchOnsets(found, onsets, 0.05).pairs.length).toBeGreaterThanOrEqual(10);
    expect(found.length).toBeLessThanOrEqual(13);
  });

  test('the reader’s artefact is not searched, and its waves say so', async () => {
    const clear = trial(background, { seed: 1, size: 12, foci: fociOf('T8 30 bells dipole') });
    const input = { events: [{ onset: 0, duration: 60, label: 'artefact' }] };
    const result = await findSpikes(clear.recording, input as never);
    const [search] = result.searches;
    expect(matchesAbove(search).filter(({ onset }) => onset < 60)).toEqual([]);
    expect(doubtedAt(search, search.threshold, 5).map(({ doubt }) => doubt)).toContain('marked');
    const onsets = matchesAbove(search).map(({ onset }) => onset);
    expect(tallyOf(onsets, result, clear.recording.segments).perMinute).toBeCloseTo(onsets.length, -0.5);
  });
});

test.skipIf(!hasData)(
  'the three real spikes rank first, from one mark or none, in the wrong unit',
  async () => {
    const file = openRecording({ path: dataPath('formats/ifcn6/sampleInput.edf') });
    const mark = { onset: 508.39, duration: 0, label: 'spike' };
    for (const [given, method] of [
      [[mark], 'whitened'],
      [[mark], 'matched'],
      [[], 'whitened'],
    ] as const) {
      const found = matchesAbove(await searchOf(file, { marks: [...given] }, { method }));
      const best = found.sort((a, b) => b.score - a.score).slice(0, 3);
      expect(
        matchOnsets(
          best,
          [2.8, 508.39, 533.78].map((onset) => ({ onset })),
          0.02,
        ).pairs,
      ).toHaveLength(3);
      expect(found.length).toBeLessThanOrEqual(30);
    }
    file.close();
  },
);
