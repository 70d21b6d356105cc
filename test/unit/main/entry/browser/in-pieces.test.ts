import { expect, test } from 'vitest';
import { encodeInPieces } from '../../../../../src/main/entry/browser/in-pieces.ts';
import { decode } from '../../../../../src/shared/codec.ts';

test('a long answer comes in small pieces that decode to the whole', () => {
  const put = Array.from({ length: 9001 }, (_, id) => ({
    id,
    onset: id / 7,
    score: undefined,
    channels: ['F7'],
  }));
  const outcome = { value: { revision: 2, put, samples: Float32Array.of(1.5), history: { undo: null } } };
  const pieces = [...encodeInPieces(outcome)];
  const whole = Buffer.concat(pieces);
  expect(decode(whole)).toEqual(outcome);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(whole.length / 4);
});
