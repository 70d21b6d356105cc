import { describe, expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { STANDARD_19 } from '../../../../src/core/eeg/electrodes.ts';
import { type EegEvent, intersectSpans, type Span, totalSeconds } from '../../../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import type { Recording } from '../../../../src/core/eeg/recording.ts';
import { linksOf, strongestLinks } from '../../../../src/core/networks/links.ts';
import network from '../../../../src/core/networks/network.analysis.ts';
import control from '../../../../src/core/networks/network-control.analysis.ts';
import discharges from '../../../../src/core/networks/network-discharges.analysis.ts';
import survey from '../../../../src/core/networks/network-survey.analysis.ts';
import { halfSines } from '../../../../src/core/networks/simulated-discharge.ts';
import { mean } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { largestDifference } from '../../../support/numbers.ts';

const RATE_HZ = 128;
const NAMES = STANDARD_19.slice(0, 12);
const LAG = 1;

function noise(seconds = 240, count = NAMES.length) {
  const random = new Random(5);
  return Array.from({ length: count }, () =>
    Float32Array.from({ length: seconds * RATE_HZ }, () => 10 * random.normal()),
  );
}

const recordingOf = (signals: Float32Array[], segments?: Span[]) =>
  memoryRecording(
    signals.map((_, index) => makeChannel(STANDARD_19[index], RATE_HZ)),
    signals,
    segments,
  );

/** Makes channel 7 follow channel 2 during the spans. */
function link(signals: Float32Array[], spans: Span[]) {
  for (const { onset, duration } of spans) {
    for (let n = Math.max(LAG, onset * RATE_HZ); n < (onset + duration) * RATE_HZ; n++) {
      signals[7][n] = 0.6 * signals[7][n] + 0.8 * signals[2][n - LAG];
    }
  }
  return signals;
}

const run = (recording: Recording, parameters: object = {}, events: EegEvent[] = [], seed = 1) =>
  network.run(
    { recording, parameters: network.parameters.parse(parameters), input: { events } },
    inlineContext(seed),
  );

describe.each([{ method: 'cc' }, { method: 'wpli', band: 'beta' }])('$method', (parameters) => {
  test('a planted lagged link is the strongest', async () => {
    const { matrix } = await run(recordingOf(link(noise(), [{ onset: 0, duration: 240 }])), parameters);
    const [first, second] = strongestLinks(matrix);
    expect(first).toMatchObject({ from: 2, to: 7 });
    expect(first.weight).toBeGreaterThan(0.8);
    expect(second.weight).toBeLessThan(0.2);
  });

  test('independent channels are significant in about 5% of epochs', async () => {
    const { matrix, strength, chanceStrength } = await run(recordingOf(noise(240, 19)), parameters);
    expect(Math.abs(strength - chanceStrength)).toBeLessThan(0.01);
    expect(Math.abs(mean(linksOf(matrix)) - 0.05)).toBeLessThan(0.01);
  });

  test('mixing at lag zero gives no strong link', async () => {
    const [source, ...signals] = noise(240, 13);
    const mixed = signals.map((signal, index) =>
      signal.map((value, n) => value + (index - 5.5) * 0.4 * source[n]),
    );
    const { matrix } = await run(recordingOf(mixed), parameters);
    expect(Math.max(...linksOf(matrix))).toBeLessThan(0.13);
  });
});

test.each([50, 60])(
  'hum at %i Hz leaves the network as it was, and is named when it swamps the EEG',
  async (hz) => {
    const signals = link(noise(120), [{ onset: 0, duration: 120 }]);
    const humming = (uv: number) =>
      signals.map((signal, index) =>
        signal.map((value, n) => value + uv * Math.sin((2 * Math.PI * (hz + 0.03) * n) / RATE_HZ + index)),
      );
    const [quiet, loud, swamped] = await Promise.all([0, 80, 500].map((uv) => run(recordingOf(humming(uv)))));
    expect(largestDifference(linksOf(loud.matrix), linksOf(quiet.matrix))).toBeLessThan(0.03);
    expect([loud.warnings, swamped.warnings]).toEqual([[], [expect.stringContaining(`hum at ${hz} Hz`)]]);
  },
);

test('a null that has drawn every pair of epochs does not depend on the seed', async () => {
  const recording = recordingOf(noise(120, 6));
  const [first, other] = await Promise.all(
    [1, 2].map((seed) => run(recording, { method: 'wpli' }, [], seed)),
  );
  expect(other.matrix).toEqual(first.matrix);
});

test('the seed decides the draw of epochs, and "all" takes every clean one', async () => {
  const recording = recordingOf(noise(300, 4));
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => run(recording, {}, [], seed)));
  expect(again).toEqual(first);
  expect(other.used).not.toEqual(first.used);
  expect(first.epochs).toBe(240);
  expect((await run(recording, { epochs: 'all' })).epochs).toBe(300);
});

test('no epoch touches a gap, a marked artefact or an extreme value', async () => {
  const signals = noise(240, 4);
  signals[0][200 * RATE_HZ] = 900;
  const segments = [
    { onset: 0, duration: 50.5 },
    { onset: 70, duration: 170 },
  ];
  const mark = { onset: 100, duration: 10, label: 'Artifact' };
  const { used, matrix } = await run(recordingOf(signals, segments), { method: 'wpli', epochs: 'all' }, [
    mark,
  ]);
  expect(
    intersectSpans(used, [{ onset: 50.5, duration: 19.5 }, mark, { onset: 199.2, duration: 1.6 }]),
  ).toEqual([]);
  expect(totalSeconds(used)).toBe(240 - 20 - 10 - 4);
  expect(mean(linksOf(matrix))).toBeCloseTo(0.05, 1);
});

test('the survey keeps states apart and says why one is missing', async () => {
  const sleep = { onset: 120, duration: 120, label: 'Sleep stage N2' };
  const events = [{ onset: 0, duration: 60, label: 'Sleep stage W' }, sleep];
  const request = { recording: recordingOf(link(noise(), [sleep])), input: { events } };
  const parameters = survey.parameters.parse({ permutations: 200 });
  const { networks, missing } = await survey.run({ ...request, parameters }, inlineContext());
  const shares = networks
    .filter(({ measure }) => measure === 'cc')
    .map(({ state, matrix }) => [state, matrix[2][7]]);
  expect(shares).toEqual([
    ['any', expect.closeTo(0.52, 1)],
    ['sleep', 1],
    ['N2', 1],
  ]);
  expect(networks).toHaveLength(15);
  expect(missing[0].reason).toMatch(/has 60 s marked as awake/);
});

describe('a recording that cannot give a network says why', () => {
  test('too little EEG', async () => {
    await expect(run(recordingOf(noise(50)))).rejects.toThrow(/needs 100 s .* has 50 s/);
    expect((await run(recordingOf(noise(50)), { leastSeconds: 40 })).warnings[0]).toMatch(/rests on 50 s/);
  });

  test('flat channels', async () => {
    const signals = noise(120, 5);
    signals[1].fill(0);
    expect(await run(recordingOf(signals))).toMatchObject({
      electrodes: ['Fp1', 'F7', 'F3', 'Fz'],
      warnings: ['Flat channels were left out: Fp2.'],
    });
    signals[2].fill(7);
    await expect(run(recordingOf(signals))).rejects.toThrow(/has 3\. Flat channels were left out: Fp2, F7/);
  });

  test('a bipolar montage', async () => {
    const channels = NAMES.slice(1).map((name, index) =>
      makeChannel(name, RATE_HZ, { reference: NAMES[index] }),
    );
    await expect(run(memoryRecording(channels, noise(120, 11)))).rejects.toThrow(/already bipolar/);
  });
});

describe('discharges', () => {
  const marks = Array.from({ length: 30 }, (_, index) => ({
    onset: 4.5 + 7 * index,
    duration: 0,
    label: 'spike',
  }));
  const compare = (signals: Float32Array[], given = marks) =>
    discharges.run(
      {
        recording: recordingOf(signals),
        parameters: discharges.parameters.parse({}),
        input: { events: [], discharges: given },
      },
      inlineContext(),
    );

  test('a link that exists only during discharges shows in their network alone', async () => {
    const during = marks.map(({ onset }) => ({ onset: onset - 0.5, duration: 1 }));
    const { networks, burden } = await compare(link(noise(), during));
    expect([networks.discharge, networks.all, networks.free].map(({ epochs }) => epochs)).toEqual([
      30, 240, 210,
    ]);
    expect(networks.discharge.matrix[2][7]).toBe(1);
    expect(networks.all.matrix[2][7]).toBeCloseTo(0.17, 1);
    expect(networks.free.matrix[2][7]).toBeLessThan(0.1);
    expect(burden).toBe(30 / 240);
  });

  test('the test over epochs finds links that come with the discharges, and not chance ones', async () => {
    const during = marks.map(({ onset }) => ({ onset: onset - 0.5, duration: 1 }));
    expect((await compare(link(noise(), during))).epochP).toBeLessThan(0.01);
    expect((await compare(noise())).epochP).toBeGreaterThan(0.05);
  });

  test('marked discharges are not artefacts, and their ratio is measured where they are largest', async () => {
    const signals = noise();
    for (const { onset } of marks) {
      for (let n = -10; n < 50; n++) signals[3][onset * RATE_HZ + n] += 60 * halfSines(n / RATE_HZ);
    }
    const { networks, electrode, ratio } = await compare(signals);
    expect([networks.discharge.epochs, electrode]).toEqual([30, 'F3']);
    // 7 × 60 µV over a background range of about 3.3 SD of 9 µV, less what the average reference takes.
    expect(ratio).toBeGreaterThan(9);
    expect(ratio).toBeLessThan(14);
  });

  test('too few discharges are refused', async () => {
    await expect(compare(noise(), marks.slice(0, 3))).rejects.toThrow(/10 or more marked discharges.* has 3/);
  });
});

describe('the control', () => {
  const sweep = (parameters: object) =>
    control.run(
      {
        recording: recordingOf(link(noise(120, 8), [{ onset: 0, duration: 120 }])),
        parameters: control.parameters.parse({ permutations: 200, ...parameters }),
        input: { events: [], discharges: [] },
      },
      inlineContext(),
    );

  test('nothing added changes nothing, and huge discharges change their own epochs', async () => {
    const { byRatio, byBurden, meanLink } = await sweep({});
    for (const { all } of [byRatio[0], byBurden[0]]) {
      expect([all.correlation.mean, all.meanLink.mean]).toEqual([
        expect.closeTo(1, 9),
        expect.closeTo(meanLink, 9),
      ]);
    }
    expect(byRatio.at(-1)!.discharge!.correlation.mean).toBeLessThan(
      byRatio[0].discharge!.correlation.mean - 0.2,
    );
    expect(byBurden.map(({ burden }) => burden)).toEqual([0, 0.25, 0.5, 0.75, 1]);
  });

  test('an absent electrode is refused with those that are there', async () => {
    await expect(sweep({ electrode: 'O2' })).rejects.toThrow(/under O2.*Choose one of Fp1, Fp2/);
  });
});
