import { describe, expect, test } from 'vitest';
import {
  artefactMapOf,
  artefactOn,
  artefactSpans,
  usableSpans,
} from '../../../../src/core/eeg/artefact-map.ts';
import { totalSeconds, touches } from '../../../../src/core/eeg/events.ts';
import { overruledArtefacts, overruledPatterns, searchedSpans } from '../../../../src/core/eeg/reading.ts';
import { openPublic } from '../../../support/artefacts.ts';
import { findBursts, findGpfa, findSpindles } from '../../../support/bursts.ts';
import { hasData } from '../../../support/data.ts';

const span = (onset, duration, label = '', channels = undefined) => ({ onset, duration, label, channels });
const MINUTE = [{ onset: 0, duration: 60 }];
/** Muscle from 10 s on the first three channels, to 14, 16 and 18 s. */
const found = artefactMapOf(['Fp1-F7', 'F7-T7', 'T7-P7', 'P7-O1'], (kind, channel) =>
  kind === 'muscle' && channel < 3 ? [span(10, 4 + 2 * channel)] : [],
);

test('a stretch holds its start and not its end', () => {
  const kinds = [9.99, 10, 13.99, 14].map((onset) => artefactOn(found, 'Fp1-F7', span(onset, 0)));
  expect(kinds).toEqual([null, 'muscle', 'muscle', null]);
  expect(artefactOn(found, 'Fp1-F7', span(5, 5))).toBeNull();
  expect(artefactOn(found, 'Fp1-F7', span(5, 20))).toBe('muscle');
});

test('time is usable while half of the channels are clean', () => {
  expect(usableSpans(found, MINUTE)).toEqual([
    { onset: 0, duration: 10 },
    { onset: 14, duration: 46 },
  ]);
});

test('marks overrule the map both ways, on the channels of their electrodes', () => {
  const marks = [span(9, 3, 'clean', ['T3']), span(30, 2, 'Artifact'), span(40, 1, 'electrode pop', ['O1'])];
  const map = overruledArtefacts(found, marks);
  expect([0, 1, 2].map((channel) => artefactSpans(map, 'muscle', channel)[0].onset)).toEqual([10, 12, 12]);
  expect(map.channels.map((name) => artefactOn(map, name, span(31, 0)))).toEqual(Array(4).fill('marked'));
  expect(map.channels.map((name) => artefactOn(map, name, span(40, 1)))).toEqual([
    null,
    null,
    null,
    'electrode',
  ]);
});

test('decisions overrule the patterns, which are no part of searched time', () => {
  const runs = [span(0, 5, 'LPD'), span(20, 10, 'seizure'), span(40, 10, 'GRDA'), span(52, 6, 'GPD')];
  const patterns = overruledPatterns(runs, {
    confirmed: [span(18, 14, 'Seizure'), span(38, 22, 'sleep'), span(35, 0.3, 'spike-and-wave')],
    rejected: [span(0, 5, 'LPD')],
  });
  expect(patterns.map(({ onset }) => onset)).toEqual([18, 52]);
  expect(totalSeconds(searchedSpans({ artefacts: found, patterns }, MINUTE))).toBe(60 - 4 - 14 - 6);
});

test('a marked seizure is one in any usual spelling, and a note that only mentions one is not', () => {
  const labels = ['Sz 2', 'focal non-motor seizure', 'seizure?', 'seizure or artefact', 'inter-ictal'];
  const confirmed = labels.map((label, index) => span(10 * index, 5, label));
  expect(overruledPatterns([], { confirmed })).toEqual([span(0, 5, 'seizure'), span(10, 5, 'seizure')]);
});

describe.skipIf(!hasData)('on real EEG', () => {
  test('a spike-and-wave seizure holds no spindle, and no burst when patterns are left out', async () => {
    const recording = openPublic('epilepsy/SZ_sample1.vhdr');
    const seizure = span(23, 20);
    const spindles = await findSpindles(recording);
    const bursts = await findBursts(recording, { patterns: 'detected' });
    for (const { events } of [spindles, bursts])
      expect(events.filter((one) => touches(one, seizure))).toEqual([]);
    expect(totalSeconds(spindles.searched)).toBeLessThan(30);
  });

  test.each([
    ['PN10-2', 0.5],
    ['PN10-3', 6.4],
    ['PN10-7', 2],
  ])(
    'the fast activity that opens %s is GPFA, and no part of the burden in a seizure',
    async (name, onset) => {
      const recording = openPublic(`monitoring/${name}-seizure.edf`);
      const { events, burden } = await findGpfa(recording, {}, { events: [span(0, 15, 'seizure')] });
      expect(events[0]).toMatchObject({ onset: expect.closeTo(onset, 0), opensSeizure: true });
      expect(burden.perHour || 0).toBe(0);
    },
  );

  test.each(['PN01-1', 'PN00-2'])('the muscle and sleep rhythms of %s are no GPFA', async (name) => {
    expect((await findGpfa(openPublic(`monitoring/${name}-between.edf`))).events).toEqual([]);
  });
});
