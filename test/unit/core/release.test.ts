import { expect, test } from 'vitest';
import { keepingSamples, newSamples, release, reusingSamples } from '../../../src/core/release.ts';

test('what a scan keeps for the next outlasts it, and the rest of its memory is used again', () => {
  reusingSamples(() => {
    const [own, kept] = reusingSamples(() => [
      newSamples(100).fill(1),
      keepingSamples(() => newSamples(100).fill(2)),
    ]);
    reusingSamples(() => {
      release(newSamples(100).fill(3), kept);
      keepingSamples(() => newSamples(100).fill(4));
    });
    expect(new Set(own)).toEqual(new Set([3]));
    expect(new Set(kept)).toEqual(new Set([2]));
  });
});

test('outside a scan, even one that failed, samples have memory of their own', () => {
  expect(() => reusingSamples(() => newSamples(-1))).toThrow(RangeError);
  expect(newSamples(100).buffer.byteLength).toBe(400);
});
