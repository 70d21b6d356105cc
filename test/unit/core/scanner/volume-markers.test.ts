import { expect, test } from 'vitest';
import { volumeRuns } from '../../../../src/core/scanner/volumes/markers.ts';
import { largestDifference } from '../../../support/numbers.ts';

const train = (first: number, step: number, count: number) =>
  Array.from({ length: count }, (_, i) => first + i * step);
const marks = (label: string, times: number[]) => times.map((onset) => ({ onset, duration: 0, label }));

test.for(['Response/R128', 'Response/TREV', 'Volume/V  1', 'V', 'Scanner/Scan Start'])(
  '%s is a volume marker',
  (label) => {
    expect(volumeRuns(marks(label, train(3, 2, 4)))).toMatchObject([
      { onsets: [3, 5, 7, 9], trSeconds: 2, named: true },
    ]);
  },
);

test('missing markers are filled in, and doubled and stray ones dropped', () => {
  const times = train(10, 2.5, 30);
  const damaged = [
    0.7,
    ...times.filter((_, i) => ![4, 11, 12].includes(i)),
    times[7] + 0.004,
    times[20] + 1.1,
  ];
  const [run, ...others] = volumeRuns(marks('R128', damaged));
  expect(largestDifference(run.onsets, times)).toBeLessThan(1e-9);
  expect([run.filled, run.dropped, others]).toEqual([3, 2, []]);
});

test('markers that all come twice give one volume each', () => {
  const times = train(10, 2, 20);
  expect(volumeRuns(marks('R128', [...times, ...times.map((time) => time + 0.03)]))).toMatchObject([
    { onsets: times },
  ]);
});

test('runs of different TR are told apart', () => {
  const runs = volumeRuns(
    marks('TREV', [...train(5, 2, 40), ...train(93.3, 2, 10), ...train(200, 0.75, 30)]),
  );
  expect(runs.map(({ onsets, trSeconds }) => [onsets.length, Number(trSeconds.toFixed(6))])).toEqual([
    [40, 2],
    [10, 2],
    [30, 0.75],
  ]);
});

test('slice markers give volumes by their pauses, or by the TR when they have none', () => {
  const volumes = train(4, 2, 12);
  const paused = volumes.flatMap((onset) => train(onset, 0.06, 32));
  expect(volumeRuns(marks('Slice', paused))).toMatchObject([{ onsets: volumes }]);
  const unbroken = marks('Slice', train(4, 0.0625, 12 * 32));
  expect(volumeRuns(unbroken)).toEqual([]);
  expect(volumeRuns(unbroken, 2)).toMatchObject([{ onsets: volumes }]);
});

test("a scanner's label wins over a longer train, and the amplifier's clock check never counts", () => {
  const others = [
    ...marks('Stimulus/S  1', train(0, 1, 200)),
    ...marks('SyncStatus/Sync On', train(0, 2, 300)),
  ];
  expect(volumeRuns([...others, ...marks('R128', train(7, 3, 20))])).toMatchObject([{ label: 'R128' }]);
  expect(volumeRuns(others)).toMatchObject([{ label: 'Stimulus/S  1', named: false }]);
});

test('Analyzer’s heartbeat markers are no volumes, however regular a paced heart is', () => {
  expect(volumeRuns(marks('Pulse Artifact/R', train(1, 0.857, 40)))).toEqual([]);
});
