import { describe, expect, test } from 'vitest';
import alpha from '../../../../src/core/alpha/alpha.analysis.ts';
import { narrowedProfile } from '../../../../src/core/alpha/features.ts';
import { compareWithReference, montageShortfall } from '../../../../src/core/alpha/normality.ts';
import { buildReference } from '../../../../src/core/alpha/reference.ts';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { ageAt } from '../../../../src/core/eeg/age.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { starterReference } from '../../../../src/main/frame/files/reference-files.ts';
import { backgroundFacts, indexText, scoreNotes } from '../../../../src/shared/alpha/wording.ts';
import {
  healthy,
  loaded,
  measure,
  minuteOf,
  samplesOf,
  withAlphaScaled,
} from '../../../support/background.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { largestDifference } from '../../../support/numbers.ts';

const reference = starterReference();
const resting = (seed: number) =>
  routineEeg({
    seconds: 50,
    seed,
    rateHz: 128,
    foci: [],
    ecg: false,
    blinksPerMinute: 0,
    musclePerMinute: 0,
    popsPerMinute: 0,
  }).recording;
const score = (recording, settings = {}, input = {}) =>
  alpha.run(
    { recording, parameters: alpha.parameters.parse(settings), input: { events: [], reference, ...input } },
    inlineContext(),
  );
const factsOf = (result) => Object.fromEntries(backgroundFacts(result));

test('a reference scores only the ages that it covers', async () => {
  const recording = resting(1);
  const bornOn = (birthDate: string) => ({
    ...recording,
    patient: { birthDate },
    startTime: '2024-03-01T10:00:00',
  });
  expect((await score(bornOn('1997-03-02'), { ica: false })).normality).not.toBeNull();
  const older = await score(bornOn('1997-03-01'), { ica: false });
  expect(older.normality).toBeNull();
  expect(older.shortfall).toContain('16 to 26 years, and does not cover a patient of 27 years');
  expect(older.measures.dominantHz.left).not.toBeNull();
  expect((await score(recording, { ica: false, age: 0.5 }, { ageYears: 20 })).shortfall).toContain(
    '6 months',
  );
});

test('an impossible or made-up date of birth gives no age', () => {
  expect(['2025-01-01', '1900-01-01', ''].map((born) => ageAt(born, '2024-03-01'))).toEqual([
    null,
    null,
    null,
  ]);
});

test('a full reference narrowed to a poorer montage equals one built on that montage', async () => {
  const profiles = [];
  for (const seed of [1, 2, 3, 4]) profiles.push((await measure(resting(seed), { ica: false })).profile);
  const few = profiles.map((profile) => narrowedProfile(profile, ['F7-F3', 'F8-F4', 'O1-P7', 'O2-P8']));
  const label = { name: 'Ward', population: '', credit: '' };
  const [full, poor] = [profiles, few].map((people) => buildReference(label, people.slice(1)));
  const [narrowed, built] = [compareWithReference(few[0], full), compareWithReference(profiles[0], poor)];
  expect(narrowed.scores).toEqual(built.scores);
  expect(narrowed.index).toEqual(built.index);
  expect(largestDifference(narrowed.reference.subjectScores.all, poor.subjectScores.all)).toBeLessThan(0.001);
  expect(montageShortfall(few[0], { ...full, spare: undefined, people: undefined })).toContain('needs T7-C3');
});

describe.skipIf(!hasData)('on real EEG', () => {
  test.each([
    ['sleep', () => loaded(dataPath('formats/ifcn6/sampleInput.edf'), 240)],
    ['open eyes', () => minuteOf('S001', 'open')],
    ['open eyes with few blinks', () => minuteOf('S038', 'open')],
  ])('%s gives no score, posterior rhythm, alpha asymmetry or blink rate', async (_, open) => {
    const result = await score(open());
    expect(result.normality).toBeNull();
    expect(result.shortfall).toContain('No waking EEG with closed eyes');
    const facts = factsOf(result);
    expect(facts['Posterior rhythm']).toBe('not assessed');
    expect(facts['Amplitude asymmetry']).not.toContain('alpha');
    expect(facts).not.toHaveProperty('Blinks');
  });

  test('the reader can mark the eyes or force a score, and sleep still has no blink rate', async () => {
    const events = [{ onset: 0, duration: 0, label: 'eyes closed' }];
    expect((await score(minuteOf('S001', 'open'), {}, { events })).normality).not.toBeNull();
    const forced = await score(loaded(dataPath('formats/ifcn6/sampleInput.edf'), 240), { eyes: 'whole' });
    expect(forced.normality).not.toBeNull();
    expect(factsOf(forced)).not.toHaveProperty('Blinks');
  });

  test('right-sided periodic discharges give no asymmetry of alpha', async () => {
    const result = await measure(loaded(dataPath('epilepsy/LPD_sample1.vhdr')), { eyes: 'whole' });
    expect(factsOf(result)['Amplitude asymmetry']).not.toContain('alpha');
  });

  test('closed eyes are seen unmarked, even where alpha is faint', async () => {
    expect((await score(minuteOf('S001', 'closed'))).measures.dominantHz.left).toBeCloseTo(10, 0);
    for (const recording of [minuteOf('S040', 'closed'), healthy(13)])
      expect((await score(recording)).normality).not.toBeNull();
  });

  test('a montage without O1 and O2 is scored, and told which derivations stood in', async () => {
    const result = await score(loaded(dataPath('monitoring/PN12-1-between.edf')));
    expect(scoreNotes(result)).toContain('P3-Pz and P4-Pz in place of O1-P3 and O2-P4');
  });

  test('alpha weakened on the left puts the index under that of every healthy person', async () => {
    const whole = healthy(5);
    const [own, weak] = [whole, withAlphaScaled(whole, 0.4)].map((version) => samplesOf(version));
    const signals = whole.channels.map(({ electrode }, row) => (/[1357]$/.test(electrode) ? weak : own)[row]);
    const result = await score(memoryRecording(whole.channels, signals), { handedness: 'right' });
    expect(indexText(result)).toMatch(
      /index is −0\.\d\d.* 0 of the 30 are lower\. The patient is right-handed/,
    );
  });
});
