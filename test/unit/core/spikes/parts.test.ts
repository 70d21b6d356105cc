import { expect, test } from 'vitest';
import { overruledPatterns } from '../../../../src/core/eeg/reading.ts';
import { isHeartbeat } from '../../../../src/core/spikes/candidates/families.ts';
import { isBeatAmong } from '../../../../src/core/spikes/candidates/heartbeats-among.ts';
import { oneForEachCycle } from '../../../../src/core/spikes/candidates/parts.ts';

const NAMES = ['P7', 'Fz', 'T8'];
const run = { onset: 0, duration: 10, label: 'LPD' };
const found = { ...run, side: 'left', frequencyHz: 1 };
const waves = [
  { onset: 1, channel: 0, sizeUv: 50, score: 10 },
  { onset: 1.4, channel: 1, sizeUv: 20, score: 20 },
  { onset: 2, channel: 0, sizeUv: 30, score: 10 },
  { onset: 2.3, channel: 2, sizeUv: 20, score: 10 },
];
const kept = (patterns) => oneForEachCycle(waves as never, patterns, NAMES).map(({ onset }) => onset);

test('the second wave of a periodic discharge is dropped, and a spike on the other side is kept', () => {
  expect(kept([found])).toEqual([1, 2, 2.3]);
  expect(kept([{ ...found, frequencyHz: 2.5 }])).toEqual([1, 1.4, 2, 2.3]);
});

test('accepting the run changes nothing, and rejecting it frees its waves', () => {
  expect(kept(overruledPatterns([found], { confirmed: [run] }))).toEqual([1, 2, 2.3]);
  expect(kept(overruledPatterns([found], { confirmed: [], rejected: [run] }))).toHaveLength(4);
});

test.each([
  [[0.9, 1, 1.1, 1], true],
  [[0.5, 1, 1.9, 0.6, 1.4], false],
])('narrow waves %j s apart, of which a third seem steady, are heartbeats: %s', (intervals, expected) => {
  let onset = 0;
  const members = Array.from({ length: 60 }, (_, index) => ({
    onset: (onset += intervals[index % intervals.length]),
    mayBeHeartbeat: index % 3 === 0,
  }));
  const waveform = new Float32Array(36).fill(1, 12, 13);
  expect(isHeartbeat({ members, mean: { waveform } } as never)).toBe(expected);
});

test('a lone wave in step with the background is no heartbeat, and one of several like it is', () => {
  const appearance = { field: Float32Array.of(1, 0), waveform: Float32Array.of(1, 0) };
  const steady = [1, 3, 100].map((onset) => ({ onset, appearance, mayBeHeartbeat: true }));
  expect(steady.map((_, index) => isBeatAmong(steady as never, [], index))).toEqual([true, true, false]);
});
