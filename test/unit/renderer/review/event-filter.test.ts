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
    [{ status: 'confirmed' }, { text: 't8' }, { order: { by: 'score', isDescending: true } }].map((filter) =>
      labelsOf(events, filter).join(''),
    ),
  ).toEqual(['ab', 'c', 'cba']);
});

test('sorting keeps equals in order of time, and events without the value last', () => {
  const events = [['T8', 1], [], ['A10', 3], ['A2', 1], ['T8', 2]].flatMap(([electrode, score], index) =>
    many(1, 'abcde'[index], { onset: index, score, channels: electrode && [electrode] }),
  );
  const order = (by, isDescending) => labelsOf(events, { order: { by, isDescending } }).join('');
  expect([order('electrode', false), order('electrode', true)]).toEqual(['dcaeb', 'aecdb']);
  expect([order('score', true), order('score', false), order('time', true)]).toEqual([
    'ceadb',
    'adecb',
    'edcba',
  ]);
});

test('a page gets the events on it, with those at its edges and a span that began long before', () => {
  const events = many(1000, 'spike');
  events[3].duration = 900;
  const onsets = eventsOn({ onset: 510, duration: 3 }, events).map(({ onset }) => onset);
  expect(onsets).toEqual([3, 510, 511, 512, 513]);
});
