import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { subtractSpans } from '../../../../../src/core/eeg/events.ts';
import { montageTraces } from '../../../../../src/core/eeg/montages.ts';
import { sampleRange } from '../../../../../src/core/eeg/recording.ts';
import { secondsBetween } from '../../../../../src/core/formats/local-time.ts';
import { misfitsRadians } from '../../../../../src/core/formats/positions.ts';
import { inspectRecording, openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../../../../support/data.ts';

const answers = hasData ? JSON.parse(readFileSync(dataPath('formats/expected.json'), 'utf8')) : {};

/** The answers are given to nine significant digits. */
function expectNear(actual: number, expected: number) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-8 * Math.abs(expected) + 1e-9);
}

describe.skipIf(!hasData)('public recordings from many writers', () => {
  test.each(Object.keys(answers))('%s gives its known answers', (name) => {
    const answer = answers[name];
    const path = dataPath('formats', name);
    if (answer.expectError) {
      expect(() => inspectRecording({ path })).toThrow(/pullstand_emg.edf: .*1 byte too short/);
      return;
    }
    const file = inspectRecording({ path });
    expect(file.format).toBe(answer.format);
    expect(file.startTime && secondsBetween(file.startTime, answer.startTime)).toBe(answer.startTime && 0);
    expect(file.durationSeconds).toBeCloseTo(answer.durationSeconds, 6);
    expect(file.channels).toHaveLength(answer.channelCount);
    const gaps = subtractSpans([{ onset: 0, duration: file.durationSeconds }], file.segments);
    expect(gaps).toEqual(answer.gaps);
    if (answer.segments?.length) {
      expect(file.segments.map(({ onset }) => onset)).toEqual(
        answer.segments.map(({ onset }: { onset: number }) => onset),
      );
    }

    const annotations = file.stored.annotations();
    expect(annotations).toHaveLength(answer.annotationCount);
    for (const [index, { onset, duration, text }] of answer.firstAnnotations.entries()) {
      expect(annotations[index]).toMatchObject({
        onset: expect.closeTo(onset, 6),
        duration: expect.closeTo(duration, 6),
        label: text,
      });
    }

    for (const expected of answer.channels) {
      const { label, rateHz } = file.channels[expected.index];
      expect([label, file.calibrations[expected.index].storedUnit]).toEqual([expected.label, expected.unit]);
      expect(rateHz).toBeCloseTo(expected.rate, 6);
      const values = file.segments.flatMap((segment) => {
        const { start, end } = sampleRange(segment, rateHz);
        return [...file.readExact(expected.index, start, end - start)];
      });
      expect(values).toHaveLength(expected.sampleCount);
      if (values.length === 0) continue;
      if (file.channels[expected.index].kind !== 'trigger') {
        const [singles] = file.read([expected.index], 0, Math.round(file.segments[0].duration * rateHz));
        expect(singles.every((value, i) => value === Math.fround(values[i]))).toBe(true);
      }
      expected.first5.forEach((value: number, i: number) => expectNear(values[i], value));
      const mean = values.reduce((sum, value) => sum + value) / values.length;
      expectNear(mean, expected.mean);
      expect(
        Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) /
          (expected.sd || 1),
      ).toBeCloseTo(Math.sign(expected.sd), 5);
      if (expected.triggerFirst5)
        expect([...file.read([expected.index], 0, 5)[0]]).toEqual(expected.triggerFirst5);
    }
    file.close();
  });

  test('microvolts labelled as millivolts are noticed, and the remedy mends them', () => {
    const path = dataPath('formats/ifcn6/sampleInput.edf');
    const asLabelled = openRecording({ path });
    const remedies = asLabelled.warnings.flatMap(({ remedy }) => remedy?.corrections ?? []);
    expect(remedies).toEqual([{ unit: 'uV' }]);
    const mended = openRecording({ path, corrections: remedies[0] });
    expect(mended.warnings.filter(({ remedy }) => remedy)).toEqual([]);
    expect(mended.readExact(0, 999, 1)[0] * 1000).toBeCloseTo(asLabelled.readExact(0, 999, 1)[0], 6);
    asLabelled.close();
    mended.close();
  });
});

const vendors = hasData ? JSON.parse(readFileSync(dataPath('vendors/expected.json'), 'utf8')) : {};

test.skipIf(!hasData).each(Object.keys(vendors))('%s agrees with an independent reader', (name) => {
  const answer = vendors[name];
  const file = openRecording({ path: dataPath('vendors', name) });
  expect(answer.format).toContain(file.format);
  // MNE drops the milliseconds of a simple binary file's start.
  expect(file.startTime?.slice(0, answer.startTime.length) ?? null).toBe(answer.startTime);
  expect(file.durationSeconds).toBeCloseTo(answer.durationSeconds, 6);
  expect(file.channels).toHaveLength(answer.channelCount);
  const annotations = file.annotations();
  expect(annotations).toHaveLength(answer.annotationCount ?? 16);
  answer.firstAnnotations.forEach(({ onset, duration, text }, index) => {
    expect(annotations[index]).toMatchObject({ onset: expect.closeTo(onset, 6), duration });
    expect(annotations[index].label.replace(/ EEG$/, '')).toBe(text);
  });
  for (const { index, label, rate, unit, sampleCount, first5, mean } of answer.channels) {
    expect(file.channels[index]).toMatchObject({ label, rateHz: rate, unit });
    const values = file.readExact(index, 0, sampleCount);
    // The answer for Curry's text file is that of its binary twin, which has more digits.
    const tolerance = name.includes('ASCII') ? 1e-3 : 1e-6 * Math.max(1, Math.abs(mean));
    first5.forEach((value, i) => expect(Math.abs(values[i] - value)).toBeLessThan(tolerance));
    expect(Math.abs(values.reduce((sum, value) => sum + value) / sampleCount - mean)).toBeLessThan(tolerance);
  }
  if (name.startsWith('egi'))
    expect(montageTraces('LB-18.1', file.channels).filter(({ kind }) => kind === 'eeg')).toHaveLength(18);
  // Neighbouring 10-20 places are 0.6 apart, so a mirrored or turned head would show.
  expect(Math.max(0, ...misfitsRadians(file.channels))).toBeLessThan(0.6);
  file.close();
});
