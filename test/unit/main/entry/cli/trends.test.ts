import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { eegOf, sine } from '../../../../support/review.ts';

test('trends gives a value for each step, the rate of each class and a figure', () => {
  using folder = scratchFolder();
  const [file, table, figure] = ['eeg.edf', 'events.tsv', 'trends.svg'].map((name) => folder.file(name));
  const uvAt = (name, t) =>
    sine(3 + name.charCodeAt(0) / 9, t) / 4 + (name === 'C4' && t < 60 ? 25 * sine(10, t) : 0);
  writeEdf(file, eegOf(uvAt, { seconds: 120, rateHz: 128 }));
  writeEventTable(
    table,
    [10, 20, 70].map((onset) => ({ onset, duration: 0, label: 'spike: <left>' })),
  );
  const result = cliJson('trends', file, '--step-seconds', '60', '--events', table, '--figure', figure);
  expect(result).toMatchObject({
    onsets: [0, 60],
    heartRate: [null, null],
    classes: [{ label: 'spike: <left>', perHour: [120, 60] }],
  });
  const right = result.sides[1];
  expect([right.rhythmHz[0], Math.round(right.aeegLowerUv[0] / 5)]).toEqual([10, 10]);
  // Two of eight leads carry 312 µV².
  expect(right.bandPowerUv2.alpha[0] / 78).toBeCloseTo(1, 1);
  expect(readFileSync(figure, 'utf8')).toMatch(/<image .*&#60;left&#62;|&#60;left&#62;.*<image /);
  expect(cli('trends', file, '--figure', 'a.png')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('.svg'),
  });
});
