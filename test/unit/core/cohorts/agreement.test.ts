import { expect, test } from 'vitest';
import { agreementOf, eventAgreementOf, pairMarkups } from '../../../../src/core/cohorts/agreement.ts';
import { assignRaters, drawSample, ratingResults } from '../../../../src/core/cohorts/rating.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { intraclassCorrelation } from '../../../../src/core/stats/reliability.ts';
import python from '../../../reference/cohorts.json';

const mark = (onset, label, duration = 0) => ({ onset, duration, label });
const countsOf = (items, keyOf) =>
  Array.from(Map.groupBy(items, keyOf), ([key, { length }]) => `${key}: ${length}`).sort();

test('kappa and the confusion matrix equal scikit-learn', () => {
  const { kappa, confusion } = agreementOf(
    python.first.map((label, item) => [String(label), String(python.second[item])]),
    [],
  );
  expect(kappa).toBeCloseTo(python.kappa, 12);
  expect(confusion.matrix).toEqual(python.confusion);
});

test('the ICC equals the worked example of Shrout and Fleiss 1979, with its interval', () => {
  const { value, low, high } = intraclassCorrelation([
    [9, 2, 5, 8],
    [6, 1, 3, 2],
    [8, 4, 6, 8],
    [7, 1, 2, 6],
    [10, 5, 6, 9],
    [6, 2, 4, 7],
  ]);
  expect([value, low, high].map((figure) => figure.toFixed(2))).toEqual(['0.71', '0.34', '0.95']);
});

test('perfect agreement gives 1, and a single label gives no number', () => {
  expect(
    agreementOf(
      [
        ['a', 'A'],
        ['b', 'b'],
      ],
      [],
    ),
  ).toMatchObject({ kappa: 1, icc: { value: 1, low: 1, high: 1 } });
  expect(
    agreementOf(
      [
        ['a', 'a'],
        ['a', 'a'],
      ],
      [],
    ),
  ).toMatchObject({ observed: 1, kappa: NaN, icc: { value: NaN } });
});

test('markups pair up by onset, then by overlap, and a lone mark counts against nothing', () => {
  const first = [mark(1, 'spike'), mark(10, 'GPFA', 3), mark(20, 'spike'), mark(30, 'spindle', 1)];
  const second = [mark(30.1, 'vertex wave'), mark(11, 'spindle', 3), mark(1.1, 'Spike'), mark(20.5, 'spike')];
  const { items, agreementRate, byClass } = eventAgreementOf(pairMarkups(first, second, 0.2));
  expect(items).toBe(5);
  expect(agreementRate).toEqual({ GPFA: 0, spindle: 0, 'vertex wave': 0, nothing: 0, spike: 1 / 3 });
  expect(byClass.confusion).toEqual({
    labels: ['pathological', 'physiological', 'other'],
    matrix: [
      [1, 1, 1],
      [0, 1, 0],
      [1, 0, 0],
    ],
  });
});

test('a sample is balanced over clusters and groups, filled from the other group, and clear of the edges', () => {
  const subject = (member, group, clusters) => ({
    member,
    group,
    segments: [{ onset: 0, duration: 500 }],
    events: {
      clusters: [1, ...clusters, 1],
      onsets: [1, ...clusters.map((_, index) => 10 + index), 490],
      durations: Array(clusters.length + 2).fill(1),
    },
  });
  const subjects = [
    subject(0, 'control', [...Array(30).fill(1), 2]),
    subject(1, 'patient', [...Array(5).fill(1), ...Array(20).fill(2), 3]),
  ];
  const sample = drawSample(subjects, 10, new Random(1));
  expect(countsOf(sample, ({ cluster, group }) => `${cluster} ${group}`)).toEqual([
    '1 control: 5',
    '1 patient: 5',
    '2 control: 1',
    '2 patient: 9',
    '3 patient: 1',
  ]);
  expect(sample.filter(({ onset }) => onset === 1 || onset === 490)).toEqual([]);
});

test('each event goes to exactly two of three raters, who have equal loads', () => {
  const raters = assignRaters(30, ['a', 'b', 'c'], new Random(1));
  expect(raters.map(({ queue }) => new Set(queue).size)).toEqual([20, 20, 20]);
  expect(
    countsOf(
      raters.flatMap(({ queue }) => queue),
      Number,
    ).filter((count) => count.endsWith(': 2')),
  ).toHaveLength(30);
});

test('accuracy is counted against the true group, and agreement on events rated twice', () => {
  const items = ['control', 'control', 'patient'].map((group) => ({ group, cluster: 3 }));
  const rating = (rater, item, subjectType) => ({ rater, item, subjectType, eventType: 'spindle' });
  const ratings = [
    rating(1, 0, 'patient'),
    rating(0, 0, 'control'),
    rating(0, 1, 'patient'),
    rating(0, 2, 'patient'),
    rating(1, 2, 'patient'),
  ];
  const { accuracy, clusters, comparisons } = ratingResults(
    items,
    [{ name: 'a' }, { name: 'b' }],
    ['control', 'patient'],
    ratings,
  );
  expect(accuracy[0]).toEqual({ rater: 'a', overall: 2 / 3, byGroup: [0.5, 1] });
  expect(clusters).toEqual([{ cluster: 3, answers: 5, byGroup: [1 / 3, 1], eventTypes: { spindle: 5 } }]);
  expect(comparisons[0].subjectType.confusion.matrix).toEqual([
    [0, 1],
    [0, 1],
  ]);
});
