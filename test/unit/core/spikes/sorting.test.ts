import { describe, expect, test } from 'vitest';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { classNamesOf } from '../../../../src/core/spikes/sort.analysis.ts';
import { distinctNames } from '../../../../src/core/spikes/sorting/names.ts';
import { hasData } from '../../../support/data.ts';
import { joinedRecording } from '../../../support/pattern-cases.ts';
import { findPatterns } from '../../../support/planted-patterns.ts';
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
  expect(labelsOf(result.classes).sort()).toEqual([
    'bilateral frontopolar sharp wave',
    'left temporal spike',
    'right frontal spike',
    expect.stringMatching(/^right posterior temporal/),
  ]);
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

describe('150 small and 150 large discharges of one focus', () => {
  const long = joined([routineEeg({ ...calm, seconds: 480, seed: 2, rateHz: 250 }).recording]);
  const sizes = trial(long, { seed: 2, size: 4, largeSize: 12, foci: fociOf('T7 300 spikeWave dipole') });
  const sorted = (settings, inTwo = false) =>
    sortSpikes(sizes.recording, { events: sizes.marks, inTwo }, settings);
  const shareWithOwnSize = (result) =>
    classNamesOf(result).filter((name, index) =>
      name.endsWith(index % 2 ? 'high amplitude' : 'low amplitude'),
    ).length / 300;

  test('land with their own size under the published method, and at its temperature', async () => {
    const published = await sorted({ method: 'published' });
    expect(shareWithOwnSize(published)).toBeGreaterThanOrEqual(0.9);
    expect(shareWithOwnSize(await sorted({ temperature: published.temperature }))).toBeGreaterThanOrEqual(
      0.9,
    );
  });

  test('are one class by default, until they are split by size', async () => {
    expect(labelsOf((await sorted({})).classes)).toEqual(['left temporal spike']);
    expect(shareWithOwnSize(await sorted({ splitBySize: true }))).toBeGreaterThanOrEqual(0.9);
  });
});

test('discharges of one size are split by size only when the reader insists', async () => {
  const classCount = async (inTwo: boolean) =>
    (await sortSpikes(recording, { events: marks.slice(0, 60), inTwo }, { splitBySize: true })).classes
      .length;
  expect([await classCount(false), await classCount(true)]).toEqual([1, 2]);
});

test('discharges inside a seizure are left to it, unless the reader asks for them', async () => {
  const events = marks.slice(0, 60);
  const seized = (duration: number) => ({
    ...recording,
    annotations: () => [{ onset: 0, duration, label: 'seizure' }],
  });
  const { classes, inRuns } = await sortSpikes(seized(100), { events });
  expect(inRuns).toHaveLength(events.filter(({ onset }) => onset <= 100).length);
  expect(classes[0].members.every((member) => events[member].onset > 100)).toBe(true);
  const { warnings } = await sortSpikes(seized(240), { events });
  expect(warnings.join()).toMatch(/60 of 60 events lie inside a seizure or a run.*no interictal findings/);
  expect((await sortSpikes(seized(100), { events }, { withinRuns: true })).inRuns).toEqual([]);
  expect((await sortSpikes(seized(100), { events }, { method: 'published' })).inRuns).toEqual([]);
});

test.skipIf(!hasData).each([
  ['SZ_sample1.vhdr', /^generalised /],
  ['LPD_sample1.vhdr', /^right /],
  ['GPD_sample2.edf', /^(generalised|bilateral) /],
])('the discharges of the one pattern in %s are one class', async (file, name) => {
  const clip = joinedRecording([`epilepsy/${file}`]);
  const [{ discharges }] = (await findPatterns(clip)).events;
  const { classes } = await sortSpikes(clip, { events: discharges.map((onset) => ({ onset, duration: 0 })) });
  expect(labelsOf(classes)).toEqual([expect.stringMatching(name)]);
});
