/** Damaged files end in a result or in an error that names the file: never in a crash or a huge allocation. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleRange } from '../../../../src/core/eeg/recording.ts';
import { InputError } from '../../../../src/core/errors.ts';
import { parseEventTable } from '../../../../src/core/formats/events/read-table.ts';
import {
  bytesOf,
  edfBytes,
  list,
  memorySource,
  oddBrainVision,
  openEdfBytes,
  sawtooth,
  series,
  stamp,
  vhdrText,
  vmrkText,
} from '../../../support/odd-files.ts';

const SETTINGS = { seed: 3, numRuns: 1200 };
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

/** Overwrites, inserts and cuts. Two in three places fall on a digit, where damage does most. */
function damaged(original: string | Uint8Array) {
  const bytes = bytesOf(original);
  const digits = [...bytes.keys()].filter((at) => bytes[at] >= 48 && bytes[at] <= 57);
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

function expectResultOrNamedError<T>(inputs: fc.Arbitrary<T>, use: (input: T) => void) {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(inputs, (input) => {
    try {
      use(input);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError && /^odd\.\w+: /.test(error.message))) throw error;
      outcomes.refused++;
    }
  });
  fc.assert(property, SETTINGS);
  expect(outcomes.read).toBeGreaterThan(100);
}

function expectSoundEvents(events) {
  expect(
    events.every(
      ({ onset, duration }) => Number.isFinite(onset) && Number.isFinite(duration) && duration >= 0,
    ),
  ).toBe(true);
}

function readAll(file) {
  expectSoundEvents(file.annotations());
  file.channels.forEach(({ rateHz }, channel) => {
    for (const segment of file.segments) {
      const { start, end } = sampleRange(segment, rateHz);
      expect(end - start).toBeLessThan(10_000);
      file.read([channel], start - 1, end - start + 2);
    }
  });
}

test('damaged EDF+ files', () => {
  const text = (record) => stamp(record * 2.5) + list(`+${record}\x151`, 'spike');
  const file = edfBytes({
    reserved: 'EDF+D',
    recording: 'Startdate 05-MAR-2024 X',
    signals: [{ samples: 64 }, { samples: 3 }, { samples: 16, text }],
  });
  expectResultOrNamedError(damaged(file), (bytes) => readAll(openEdfBytes(bytes)));
});

const DATA = Int16Array.from(series(400, sawtooth));
const MARKERS = vmrkText(
  'New Segment,,1,1,0,20240305091400250000',
  'Stimulus,S 1,51,1,2',
  'New Segment,,101,1,0,20240305091500000000',
);

test('damaged BrainVision headers', () => {
  const headers = ['MULTIPLEXED', 'VECTORIZED'].map((DataOrientation) =>
    vhdrText({ DataOrientation, DataPoints: 200 }, '[Binary Infos]\nDataOffset=00'),
  );
  expectResultOrNamedError(fc.oneof(...headers.map(damaged)), (header) =>
    readAll(oddBrainVision(header, DATA, MARKERS)),
  );
});

test('damaged marker files and text data', () => {
  expectResultOrNamedError(damaged(MARKERS), (markers) => readAll(oddBrainVision(vhdrText(), DATA, markers)));
  expectResultOrNamedError(damaged('1.5 2\n3 4\n5 6\n'), (data) =>
    readAll(oddBrainVision(vhdrText({ DataFormat: 'ASCII' }), data)),
  );
});

test('damaged event tables', () => {
  const tables = [
    'onset,duration,label\n1.5,0,"a, b"\n20,2,c\n',
    'Title\ntime;end (ms)\n09:15:01;70000\n0:10;99000',
    '0 30 1\n60 30 1\n',
    '1,5\n2024-03-05 09:15:00',
  ];
  const recording = { channels: [], durationSeconds: 600, startTime: '2024-03-05T09:14:00' };
  expectResultOrNamedError(fc.oneof(...tables.map(damaged)), (bytes) =>
    expectSoundEvents(
      parseEventTable(memorySource('odd.csv', bytes), {
        name: 'odd.csv',
        recording,
        choices: {},
        warnings: [],
      }),
    ),
  );
});
