/** Seeded damage to files, which must end in a result or in an error that names the file. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { sampleRange } from '../../src/core/eeg/recording.ts';
import { InputError } from '../../src/core/errors.ts';
import { bytesOf } from './odd-files.ts';

const SCRAPS = [
  '',
  '0',
  '-1',
  '99999999',
  '1e308',
  '1e-300',
  '.',
  'NaN',
  '\0',
  '\x14',
  '\x15',
  '+',
  ',',
  ';',
  '\t',
  '\n',
  '"',
  ':',
  '=',
  '[',
  ' ',
  'é',
  '9'.repeat(30),
];

/** Overwrites, inserts and cuts. Two in three places fall on a digit, or on one of `hot`, where damage does most. */
export function damaged(original: string | Uint8Array, hot?: number[]) {
  const bytes = bytesOf(original);
  const digits = hot ?? [...bytes.keys()].filter((at) => bytes[at] >= 48 && bytes[at] <= 57);
  const place = fc.oneof(fc.nat(bytes.length), fc.constantFrom(...digits), fc.constantFrom(...digits));
  const scrap = fc.oneof(fc.constantFrom(...SCRAPS).map(bytesOf), fc.uint8Array({ maxLength: 3 }));
  const edit = fc.record({
    at: place,
    scrap,
    removed: fc.constantFrom(null, null, null, null, 0, 1, 9, Infinity),
  });
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (file, { at, scrap, removed }) =>
          Buffer.concat([file.subarray(0, at), scrap, file.subarray(at + (removed ?? scrap.length))]),
        bytes,
      ),
    );
}

export function expectResultOrNamedError<T>(
  inputs: fc.Arbitrary<T>,
  use: (input: T) => void,
  numRuns = 1200,
) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(inputs, (input) => {
    try {
      use(input);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError && /^odd\.[\w./]+: /.test(error.message))) throw error;
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: 3, numRuns });
  expect(outcomes.read).toBeGreaterThan(numRuns / 12);
}

export function expectSoundEvents(events) {
  expect(
    events.every(
      ({ onset, duration }) => Number.isFinite(onset) && Number.isFinite(duration) && duration >= 0,
    ),
  ).toBe(true);
}

export function readAll(file) {
  expectSoundEvents(file.annotations());
  file.channels.forEach(({ rateHz }, channel) => {
    for (const segment of file.segments) {
      const { start, end } = sampleRange(segment, rateHz);
      expect(end - start).toBeLessThan(10_000);
      file.read([channel], start - 1, end - start + 2);
    }
  });
}
