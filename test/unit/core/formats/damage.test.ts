/** Damaged files end in a result or in an error that names the file: never in a crash or a huge allocation. */
import fc from 'fast-check';
import { test } from 'vitest';
import { parseEventTable } from '../../../../src/core/formats/events/read-table.ts';
import { damaged, expectResultOrNamedError, expectSoundEvents, readAll } from '../../../support/damage.ts';
import {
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
  expectResultOrNamedError(fc.oneof(...headers.map((header) => damaged(header))), (header) =>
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
    '// AnyWave Marker File\nspike\t-1\t12.5\t0\tF7',
    'version = tse_v1.0.0\n0.0 12.5 bckg 1.0',
    'File Name: a.edf\nNumber of Seizures in File: 1\nSeizure Start Time: 120 seconds\nSeizure End Time: 165 seconds',
    'spike, 12.5, 0\nrun, 20, 2',
    'date,h,min,s\n05/03/2024,9,15,1.5',
    'time\nd1 09.15.01\n1970-01-01 00:00:12',
    '0 30 1\n60 30 1\n',
    '1,5\n2024-03-05 09:15:00',
  ];
  const recording = { channels: [], durationSeconds: 600, startTime: '2024-03-05T09:14:00' };
  expectResultOrNamedError(fc.oneof(...tables.map((table) => damaged(table))), (bytes) =>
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
