import { expect, test } from 'vitest';
import { eventSetsOf } from '../../../../src/shared/fmri/event-sets.ts';
import { listedPatterns, unmeasuredSeizures } from '../../../../src/shared/patterns/listing.ts';
import { patternTable, SEIZURE_COLUMNS } from '../../../../src/shared/patterns/wording.ts';

const measures = { score: 1, side: 'right', channels: ['T8', 'F8'], discharges: [] };
const seizure = {
  ...measures,
  onset: 70,
  duration: 42,
  label: 'seizure',
  morphology: 'rhythmic activity',
  frequencyHz: 5,
  firstFrequencyHz: 3,
  firstChannels: ['F8'],
};
const run = {
  ...measures,
  onset: 200,
  duration: 60,
  label: 'LPD',
  morphology: 'periodic discharges',
  frequencyHz: 0.8,
};
const stored = ({ onset, duration, label }, status: string) => ({
  onset,
  duration,
  label,
  status,
  origin: 'analysis',
  proposalSet: 'patterns',
});

test('a seizure is listed with its onset by the clock, duration, first electrodes and frequency', () => {
  const listed = listedPatterns([seizure], [stored(seizure, 'accepted')]);
  expect(
    patternTable(listed, SEIZURE_COLUMNS, { startTime: '2024-03-05T23:59:00', durationSeconds: 600 }).rows,
  ).toEqual([
    ['00:00:10', '42 s', 'right', 'F8', '3 Hz at first, then 5 Hz', 'rhythmic activity', 'accepted'],
  ]);
  const days = { startTime: '2024-03-05T23:59:00', durationSeconds: 200_000 };
  expect(patternTable(listed, ['Onset'], days).rows).toEqual([['D2 00:00:10']]);
});

test('a seizure whose onset the reader moved, or that they marked, is measured afresh', () => {
  const events = [
    stored({ ...seizure, onset: 60 }, 'accepted'),
    { onset: 500, duration: 0, label: 'Sz onset', status: 'marked' },
  ];
  expect(unmeasuredSeizures(listedPatterns([seizure], events)).map(({ onset }) => onset)).toEqual([60, 500]);
});

test('a run keeps its measures when it is decided, and is no pattern once relabelled', () => {
  expect(listedPatterns([run], [])).toMatchObject([{ status: 'proposed', measured: run }]);
  expect(listedPatterns([run], [stored(run, 'rejected')])).toMatchObject([
    { status: 'rejected', measured: run },
  ]);
  expect(listedPatterns([run], [stored({ ...run, label: 'artefact' }, 'accepted')])).toEqual([]);
});

test('accepted seizures and runs are offered as fMRI conditions', () => {
  const usual = eventSetsOf([stored(seizure, 'accepted'), stored(run, 'accepted')]).filter(
    ({ isUsual }) => isUsual,
  );
  expect(usual.map(({ name }) => name)).toEqual(['LPD', 'seizure']);
});
