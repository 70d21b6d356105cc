import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { findArtefacts } from '../../../../src/core/eeg/artefacts.ts';
import { endOf } from '../../../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { Random } from '../../../../src/core/stats/random.ts';

const RATE_HZ = 128;

function noiseWithPops(names: string[], popSeconds: number[]) {
  const random = new Random(3);
  const signals = names.map(() => Float32Array.from({ length: 200 * RATE_HZ }, () => 10 * random.normal()));
  for (const seconds of popSeconds) signals[0][seconds * RATE_HZ] += 250;
  return memoryRecording(
    names.map((name) => makeChannel(name, RATE_HZ)),
    signals,
  );
}

test('each extreme value is left out with 0.9 s either side, across the edge of a block too', async () => {
  const found = await findArtefacts(noiseWithPops(['F3', 'F4', 'C3', 'C4'], [0.5, 60, 150]), inlineContext());
  const tenths = found.map((span) =>
    [span.onset, endOf(span)].map((seconds) => Math.round(10 * seconds) / 10),
  );
  expect(tenths).toEqual([
    [0, 1.4],
    [59.1, 60.9],
    [149.1, 150.9],
  ]);
});

test('plain noise has no artefact, and a single channel keeps its own reference', async () => {
  expect(await findArtefacts(noiseWithPops(['F3', 'F4', 'C3'], []), inlineContext())).toEqual([]);
  expect(await findArtefacts(noiseWithPops(['Cz'], [20]), inlineContext())).toHaveLength(1);
});

test('an extreme value inside a spared stretch is kept', async () => {
  const recording = noiseWithPops(['F3', 'F4', 'C3', 'C4'], [60, 150]);
  const found = await findArtefacts(recording, inlineContext(), { spared: [{ onset: 59.9, duration: 0.5 }] });
  expect(found.map(({ onset }) => Math.round(onset))).toEqual([149]);
});

test('a long dropout is left out, and does not make the rest look extreme', async () => {
  const random = new Random(4);
  const channels = ['F3', 'F4', 'C3'].map((name) => makeChannel(name, RATE_HZ));
  const signals = channels.map(() =>
    Float32Array.from({ length: 200 * RATE_HZ }, (_, n) => (n < 20 * RATE_HZ ? 10 * random.normal() : 3)),
  );
  const found = await findArtefacts(memoryRecording(channels, signals), inlineContext());
  expect(found).toEqual([{ onset: expect.closeTo(19.1), duration: expect.closeTo(180.9) }]);
});
