import { copyFileSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { starterReference } from '../../../../../src/main/frame/files/reference-files.ts';
import { backgroundApi } from '../../../../../src/shared/alpha/api.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';

test("a new ICA copy replaces the last, whose file is deleted only if it lies in the study's folder", async () => {
  await using app = await testApplication({ seconds: 20 });
  const { recordingId } = app;
  const measure = (parameters: object) =>
    app.call(runsApi.start, {
      recordingId,
      analysis: 'alpha',
      parameters,
      input: { events: [], reference: starterReference() },
    });
  const newCopy = async () => {
    await app.call(backgroundApi.cleanedCopy, { recordingId });
    const [{ recordings }] = await app.call(studiesApi.list);
    expect(recordings).toHaveLength(2);
    return recordings.find(({ id }) => id !== recordingId);
  };

  await expect(newCopy()).rejects.toThrow('Measure the background');
  await measure({ ica: false });
  await expect(newCopy()).rejects.toThrow('No component is removed');
  await measure({ removeComponents: ['1'] });
  const [first, second] = [await newCopy(), await newCopy()];
  expect([first, second].map(({ path }) => existsSync(path))).toEqual([false, true]);

  const outside = app.folder.file('kept by the reader.edf');
  copyFileSync(second.path, outside);
  await app.call(studiesApi.relink, { recordingId: second.id, path: outside });
  await newCopy();
  expect(existsSync(outside)).toBe(true);

  await app.call(studiesApi.correct, { recordingId, corrections: { invert: true } });
  await expect(newCopy()).rejects.toThrow('the recording has changed');
});
