import { expect, test } from 'vitest';
import { asDecided, withDecision } from '../../../../src/shared/findings/decisions.ts';
import { findingFrom } from '../../../../src/shared/findings/finding.ts';
import { isPrinted, letterLines } from '../../../../src/shared/findings/letter.ts';
import {
  cardsOf,
  eventsOfCard,
  examplesOf,
  toDecide,
  undecidedByTimeline,
} from '../../../../src/shared/first-pass/cards.ts';

const onsetsOf = (onsets, count) =>
  examplesOf(
    onsets.map((onset) => ({ onset })),
    count,
  ).map(({ onset }) => onset);

test('the examples come from different moments while there are any', () => {
  expect(onsetsOf([10.5, 9.8, 40, 10.8, 70, 90], 3)).toEqual([10.5, 40, 70]);
  expect(onsetsOf([10.5, 9.8, 10.8, 40], 3)).toEqual([10.5, 40, 9.8]);
  expect(onsetsOf([5], 3)).toEqual([5]);
});

test('the recording with an undecided seizure comes before one with more spikes', () => {
  const finding = (recordingId, kind, counts) =>
    findingFrom(
      { kind, label: kind, counts: { marked: 0, accepted: 0, proposed: 0, ...counts } },
      recordingId,
    );
  const undecided = undecidedByTimeline([
    finding('routine', 'discharges', { proposed: 200 }),
    finding('decided', 'seizure', { accepted: 3 }),
    finding('night', 'seizure', { proposed: 1 }),
  ]);
  expect([...undecided.keys()]).toEqual(['night', 'routine']);
});

test('a key on a card never overturns what was decided one by one', () => {
  const decidable = (...statuses) =>
    toDecide(statuses.map((status) => ({ status }))).map(({ status }) => status);
  expect(decidable('rejected', 'proposed')).toEqual(['proposed']);
  expect(decidable('rejected', 'accepted', 'accepted')).toEqual([]);
  expect(decidable('accepted', 'accepted')).toHaveLength(2);
});

test('slowing has a card, whose decision is that of its line in the letter', () => {
  const example = { onset: 12, duration: 4 };
  const terms = { side: 'left', band: 'delta' };
  const slowing = findingFrom({ kind: 'slowing', state: 'proposed', label: 'slowing', terms, example }, 'a');
  const [card] = cardsOf([slowing], [], []);
  expect(card.title).toBe('Left-sided delta slowing');
  const outcome = (edits) => [
    eventsOfCard(card, new Map(), edits)[0].status,
    letterLines([slowing], { edits, omitted: [] }).find(isPrinted)?.text,
    undecidedByTimeline(asDecided([slowing], edits)).size,
  ];
  const rejected = withDecision([], slowing, 'rejected');
  expect(outcome([])).toEqual(['proposed', 'Only proposed: left-sided delta slowing.', 1]);
  expect(outcome(rejected)).toEqual(['rejected', undefined, 0]);
  expect(outcome(withDecision(rejected, slowing, 'accepted'))).toEqual([
    'accepted',
    'Left-sided delta slowing.',
    0,
  ]);
});
