import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { ELECTRODE_NAMES } from '../../../../src/core/eeg/electrodes.ts';
import { scoreSamples } from '../../../../src/core/gpfa/envelope-detector.ts';
import { PAPER_BANDS } from '../../../../src/core/gpfa/envelope-score.ts';
import { gpfaMarksIn } from '../../../../src/core/gpfa/labels.ts';
import { bestLevel, profilePoint } from '../../../../src/core/gpfa/profile.ts';
import { taper } from '../../../../src/core/simulate/waveforms.ts';
import { quantile } from '../../../../src/core/stats/descriptive.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import reference from '../../../reference/bursts.json' with { type: 'json' };
import { findGpfa, formulaRecording, referenceSignal } from '../../../support/bursts.ts';
import { largestDifference } from '../../../support/numbers.ts';

const FIVE = ['Fz', 'Cz', 'Pz', 'C3', 'C4'];
const tones = formulaRecording(FIVE, 100, 400, referenceSignal);
const scoreOf = (recording) => scoreSamples(recording, PAPER_BANDS, inlineContext());
const at = (...onsets: number[]) => onsets.map((onset) => ({ onset, duration: 1, label: 'GPFA' }));

/** 16 Hz on a 1.5 Hz wave at each mark, largest at Cz, in white noise. */
const marks = at(10, 25, 40, 55, 70);
const random = new Random(1);
const paroxysms = formulaRecording(FIVE, 100, 80, (time, channel) => {
  const size = taper((time + 5) % 15, 1.5, 0.05) * (channel === 1 ? 60 : 40);
  return (
    size * (Math.sin(2 * Math.PI * 16 * time) + Math.sin(2 * Math.PI * 1.5 * time)) + 10 * random.normal()
  );
});

test.each([100, 256])(
  'the score from %d Hz agrees with SciPy, across the joins of its windows',
  async (rateHz) => {
    const score = await scoreOf(formulaRecording(FIVE, rateHz, 400, referenceSignal));
    const ours = reference.score.map((_, index) => score[10_000 + 499 * index]);
    expect(largestDifference(ours, reference.score)).toBeLessThan(0.02);
  },
);

test('a product that would overflow is still right', async () => {
  const waves = (time: number) => 1e4 * (Math.sin(2 * Math.PI * time) + Math.sin(2 * Math.PI * 13 * time));
  const score = await scoreOf(formulaRecording(ELECTRODE_NAMES.slice(0, 64), 100, 60, waves));
  expect(score[3000]).toBeCloseTo(128 * Math.log(1e4), 1);
});

test('without marks the threshold is the 95th percentile, and the result says what that means', async () => {
  const { threshold, warnings } = await findGpfa(tones, { method: 'envelope' });
  expect(threshold).toBeCloseTo(quantile(await scoreOf(tones), 0.95), 2);
  expect(warnings.join()).toContain('finds events in any EEG');
});

test('a detection is true from 0.5 s before a mark to 0.5 s or 1 s after', () => {
  expect(profilePoint(0.5, at(9.4, 19.5, 30.7, 41.1), at(10, 20, 30, 40))).toMatchObject({
    strict: { truePositiveRate: 0.25, falsePositives: 3 },
    lenient: { truePositiveRate: 0.5, falsePositives: 2 },
  });
});

test('the threshold with most marks found is kept, the strictest on a tie', () => {
  const profile = [at(10), at(10, 20), at(10, 20), at(20)].map((found, level) =>
    profilePoint(level, found, at(10, 20)),
  );
  expect(bestLevel(profile, 'lenient')).toBe(2);
});

test("marks give the patient's bands and electrode, and split true from false positives", async () => {
  const settings = { method: 'envelope', bands: 'own', splitLabels: true };
  const { signature, bands, events, againstMarks } = await findGpfa(paroxysms, settings, {
    marks: marks.slice(1),
  });
  expect(signature!.electrode).toBe('Cz');
  const [low, high] = bands!;
  expect(low.highHz).toBeGreaterThanOrEqual(3);
  expect((high.lowHz + high.highHz) / 2).toBeCloseTo(16, 0);
  expect(high.highHz - high.lowHz).toBeLessThan(3);
  expect(againstMarks!.profile).toHaveLength(19);
  expect(events.map(({ label }) => label.split(' ')[1])).toEqual(['false', 'true', 'true', 'true', 'true']);
});

test('own bands need marks, and marks must lie in the recording', async () => {
  await expect(findGpfa(paroxysms, { method: 'envelope', bands: 'own' })).rejects.toThrow('need GPFA marks');
  await expect(findGpfa(paroxysms, {}, { marks: at(500, 600) })).rejects.toThrow('None of the 2 GPFA marks');
});

test('the rows of a table labelled GPFA are its marks, or all rows when none is', () => {
  const rows = (...labels: string[]) => labels.map((label) => ({ label }));
  expect(gpfaMarksIn(rows('blink', 'Comment/gpfa_1', 'PFA'))).toEqual(rows('Comment/gpfa_1', 'PFA'));
  expect(gpfaMarksIn(rows('event'))).toEqual(rows('event'));
});
