import { expect, test } from 'vitest';
import { listed, NO_FILTER } from '../../../../src/renderer/state/event-filter.ts';
import { eventsOn } from '../../../../src/renderer/state/event-index.ts';

const many = (count, label, rest = {}) =>
  Array.from({ length: count }, (_, onset) => ({
    onset,
    duration: 0,
    label,
    status: 'marked',
    comment: '',
    author: '',
    ...rest,
  }));
const labelsOf = (events, filter) => [
  ...new Set(listed(events, { ...NO_FILTER, ...filter }).map(({ label }) => label)),
];

test('heartbeats and volumes are listed only on request, and clinical notes always', () => {
  const events = [
    many(50, 'heartbeat'),
    many(50, 'Response/R128'),
    many(50, 'V wave'),
    many(2, 'seizure in scanner'),
  ].flat();
  expect(labelsOf(events, {})).toEqual(['V wave', 'seizure in scanner']);
  expect(labelsOf(events, { label: 'heartbeat' })).toEqual(['heartbeat']);
});

test('the filter finds confirmed events and channels, and sorts by score', () => {
  const events = [
    many(1, 'a'),
    many(1, 'b', { status: 'accepted', score: 1 }),
    many(1, 'c', { status: 'proposed', score: 2, channels: ['T8'] }),
  ].flat();
  expect(
    [{ status: 'confirmed' }, { text: 't8' }, { byScore: true }].map((filter) =>
      labelsOf(events, filter).join(''),
    ),
  ).toEqual(['ab', 'c', 'cba']);
});

test('a page gets the events on it, with those at its edges and a span that began long before', () => {
  const events = many(1000, 'spike');
  events[3].duration = 900;
  const onsets = eventsOn({ onset: 510, duration: 3 }, events).map(({ onset }) => onset);
  expect(onsets).toEqual([3, 510, 511, 512, 513]);
});
