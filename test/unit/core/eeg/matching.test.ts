import { expect, test } from 'vitest';
import { matchOnsets, matchSpans } from '../../../../src/core/eeg/matching.ts';
import { detectionScore } from '../../../support/detection-score.ts';

const at = (...onsets: number[]) => onsets.map((onset) => ({ onset }));

test('a true event goes to its closest detection, and a second detection of it is a false alarm', () => {
  const matching = matchOnsets(at(9, 1.04, 1.01, 5.2), at(5, 1, 9), 0.05);
  expect(matching).toEqual({
    pairs: [
      [0, 2],
      [2, 1],
    ],
    onlyFirst: [1, 3],
    onlySecond: [0],
  });
  expect(detectionScore(matching)).toMatchObject({ precision: 2 / 4, recall: 2 / 3, f1: 4 / 7 });
});

test('a span is paired with the one that it overlaps longest', () => {
  const short = { onset: 0.5, duration: 1 };
  const long = { onset: 2, duration: 5 };
  expect(matchSpans([{ onset: 1, duration: 3 }], [short, long]).pairs).toEqual([[0, 1]]);
  expect(matchSpans([short], [long]).pairs).toEqual([]);
  expect(matchSpans([short], [long], 0.5).pairs).toEqual([[0, 0]]);
});
