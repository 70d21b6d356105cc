import { expect, test } from 'vitest';
import { supersededBy } from '../../../../src/shared/spikes/superseded.ts';

const events = [
  { id: 1, onset: 10, duration: 0, label: 'spike: left temporal sharp wave', status: 'proposed' },
  { id: 2, onset: 10.2, duration: 0, label: 'spike', status: 'proposed' },
  { id: 3, onset: 20, duration: 0, label: 'spike', status: 'rejected' },
  { id: 4, onset: 30, duration: 12, label: 'spike-and-wave', status: 'proposed' },
];

test.each([
  ['the nearest proposal of its discharge', 10.08, 'spike', 1],
  ['none farther away', 10.5, 'spike', undefined],
  ['none, if it is of something else', 10, 'artefact', undefined],
  ['no decided event', 20, 'spike', undefined],
  ['no run', 30, 'spike', undefined],
])('a mark takes the place of %s', (_, onset, label, id) => {
  expect(supersededBy({ onset, duration: 0, label }, events)?.id).toBe(id);
});
