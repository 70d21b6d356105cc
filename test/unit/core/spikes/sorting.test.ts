import { expect, test } from 'vitest';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { classNamesOf } from '../../../../src/core/spikes/sort.analysis.ts';
import { distinctNames } from '../../../../src/core/spikes/sorting/names.ts';
import { adjustedRandIndex, fociOf, joined, sortSpikes, trial } from '../../../support/planted-spikes.ts';

const calm = { foci: [], blinksPerMinute: 0, musclePerMinute: 0, popsPerMinute: 0 };
const background = joined([routineEeg({ ...calm, seconds: 240, seed: 1, rateHz: 250 }).recording]);
const foci = fociOf('T7 60 spikeWave dipole, F4 30 bells blob, P8 15 triangle dipole');
const { recording, marks, blinks } = trial(background, { seed: 1, size: 6, foci, polarity: -1 });
const labelsOf = (events: { label: string }[]) => events.map(({ label }) => label);

test('three foci and blinks come out as four classes, named by their place', async () => {
  const events = [...marks, ...blinks];
  const result = await sortSpikes(recording, { events });
  expect(adjustedRandIndex(classNamesOf(result), labelsOf(events))).toBeGreaterThan(0.9);
  expect(
    labelsOf(result.classes)
      .map((label) => label.split(', ')[1])
      .sort(),
  ).toEqual(['bilateral frontopolar', 'left temporal', 'right frontal', 'right posterior temporal']);
});

test('one focus is one class, and an event outside the recording is unassigned', async () => {
  const result = await sortSpikes(recording, {
    events: [{ onset: 999, duration: 0 }, ...marks.slice(0, 60)],
  });
  expect(result.classes.map(({ peakElectrode }) => peakElectrode)).toEqual(['T7']);
  expect(classNamesOf(result)[0]).toBe('unassigned');
  expect(result.warnings).toEqual(['Skipped 1 of 61 events: outside the recording.']);
});

test('the order of the events makes no difference', async () => {
  const events = marks.slice(40, 80);
  const [forward, backward] = await Promise.all(
    [events, events.toReversed()].map((list) => sortSpikes(recording, { events: list })),
  );
  expect(forward.classes).toHaveLength(2);
  expect(classNamesOf(backward)).toEqual(classNamesOf(forward).toReversed());
});

test('at temperature 0 all is one class, and a split finds the two foci in it', async () => {
  const events = marks.slice(40, 80);
  const cold = await sortSpikes(recording, { events }, { temperature: 0, channels: ['t3', 'F4', 'Cz'] });
  expect(cold).toMatchObject({ classes: { length: 1 }, channels: ['T7', 'F4', 'Cz'] });
  const halves = await sortSpikes(recording, { events, inTwo: true });
  expect(adjustedRandIndex(classNamesOf(halves), labelsOf(events))).toBeGreaterThan(0.85);
});

test('too few events and an unknown channel are refused by name', async () => {
  await expect(sortSpikes(recording, { events: marks.slice(0, 3) })).rejects.toThrow(/12 or more, and 3/);
  await expect(sortSpikes(recording, { events: marks }, { channels: ['X9'] })).rejects.toThrow(
    /no usable channel X9/,
  );
});

test('names that repeat or are taken are numbered', () => {
  expect(distinctNames(['a', 'b', 'a'], ['b'])).toEqual(['a', 'b 2', 'a 2']);
});

test('a few stretches of plain background are not parted into classes', async () => {
  const events = Array.from({ length: 14 }, (_, index) => ({ onset: 5 + 16.3 * index, duration: 0 }));
  expect((await sortSpikes(background, { events })).classes).toHaveLength(1);
});
