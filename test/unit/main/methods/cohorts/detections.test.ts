import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { encodeNifti } from '../../../../../src/core/formats/nifti/write.ts';
import { centredGrid } from '../../../../../src/core/simulate/brain.ts';
import { lennoxGastautEeg } from '../../../../../src/core/simulate/lennox-gastaut.ts';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { argMax, correlation } from '../../../../../src/core/stats/descriptive.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cohortRunsApi, cohortsApi } from '../../../../../src/shared/cohorts/api.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { testApplication } from '../../../../support/application.ts';
import { cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { ONSETS, smallRun, writeRun } from '../../../../support/fmri.ts';
import { pdfPages } from '../../../../support/pdf.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());

function compare(analysis: string, lines: string[], ...flags: string[]) {
  const table = folder.file(`${analysis}.tsv`);
  writeFileSync(table, lines.join('\n').replaceAll(' ', '\t'));
  return cliJson(
    'cohort',
    table,
    '--analysis',
    analysis,
    '--out',
    folder.file('out'),
    '--threads',
    '1',
    ...flags,
  );
}

test('a cohort of GPFA gives rates by group, the mean spectrogram, profiles and the correlation of maps', async () => {
  const planted = [0, 4, 4].map((gpfaPerMinute, index) => {
    const { recording, events } = lennoxGastautEeg({
      seconds: 90,
      seed: index + 1,
      gpfaPerMinute,
      spikeWavePerMinute: 0,
    });
    const marks = events.filter(({ label }) => label === 'GPFA');
    writeEdf(folder.file(`g${index}.edf`), recording, { events: index === 1 ? marks : [] });
    return marks.length;
  });
  const maps = [3, 5].map((period) =>
    Float32Array.from({ length: 512 }, (_, at) => 1 + (at % 7) + (at % period)),
  );
  maps.forEach((values, index) =>
    writeFileSync(folder.file(`m${index}.nii`), encodeNifti(centredGrid([8, 8, 8], [3, 3, 3]), values)),
  );

  const { subjects, spectrograms, warnings } = compare('gpfa', [
    'file group marked_map detected_map',
    'g0.edf control n/a n/a',
    'g1.edf patient m0.nii m1.nii',
    'g2.edf patient m0.nii absent.nii',
  ]);
  subjects.forEach(({ count }, index) => expect(Math.abs(count - planted[index])).toBeLessThanOrEqual(1));
  expect(subjects.map(({ profiles }) => profiles.length)).toEqual([0, 2, 0]);
  expect(subjects[1].profiles[1].shares[0]).toBeGreaterThan(0.8);
  expect(subjects[1].maps[0].correlation).toBeCloseTo(correlation(maps[0], maps[1]), 5);
  expect(warnings.join()).toMatch(/The maps of g2 were not compared.*absent\.nii/);
  const fastHz =
    7 +
    argMax(
      spectrograms
        .at(-1)
        .rows.slice(7)
        .map((row) => row[36]),
    );
  expect(fastHz).toBeGreaterThan(8);
  expect(fastHz).toBeLessThan(26);
  const text = (await pdfPages(readFileSync(folder.file('out', 'gpfa-report.pdf')))).join(' ');
  expect(text).toMatch(
    /Rates and burden.*Mean spectrogram: patient.*detection profile.*Marked against detected maps/s,
  );
});

test('a cohort of spikes counts what was planted, from a few marks', () => {
  const { recording, events } = routineEeg({ seconds: 120, seed: 1 });
  const spikes = events.filter(({ label }) => label.endsWith('spike'));
  writeEdf(folder.file('s1.edf'), recording, { events: spikes.filter((_, index) => index % 3 > 0) });
  writeEdf(folder.file('s0.edf'), routineEeg({ seconds: 60, seed: 2, foci: [] }).recording);
  const { subjects, warnings } = compare(
    'spikes',
    ['file group', 's0.edf control', 's1.edf patient'],
    '--no-pdf',
  );
  expect(subjects[0].count).toBeLessThanOrEqual(2);
  expect(Math.abs(subjects[1].count - spikes.length)).toBeLessThanOrEqual(0.2 * spikes.length);
  expect(warnings.join()).toContain('1 of the 2 recordings were searched from marks');
});

test("a study's own maps of marked and detected spikes are correlated", async () => {
  await using app = await testApplication({ seconds: 140 });
  const { call, studyId, recordingId } = app;
  const add = (label: string, onsets: number[], origin: string, status = 'marked') =>
    call(eventsApi.edit, {
      recordingId,
      description: 'Add',
      origin,
      add: onsets.map((onset) => ({ onset, duration: 0, label, status })),
    });
  await add(
    'R128',
    Array.from({ length: 60 }, (_, volume) => 10 + 2 * volume),
    'file',
  );
  await add(
    'spike',
    ONSETS.map((onset) => onset + 10),
    'reader',
  );
  await add(
    'spike',
    ONSETS.map((onset) => onset + 10.3),
    'analysis',
    'proposed',
  );
  await call(fmriApi.addImages, {
    studyId,
    kind: 'bold',
    paths: [writeRun(folder.file('bold.nii'), smallRun({ percent: 15 }))],
  });
  const between = ['spike, marked by eye', 'spike, all detections'];
  for (const condition of between)
    await call(fmriApi.fit, { studyId, conditions: [condition], parameters: {} });

  const { cohortId } = await call(cohortsApi.create, { name: 'Scanned' });
  const members = [{ name: 'one', origin: { recordingId }, group: 'patient', covariates: {} }];
  await call(cohortsApi.update, { cohortId, members });
  await call(cohortRunsApi.start, { cohortId, analysis: 'spikes', parameters: { useMarks: false } });
  const [agreement] = (await call(cohortRunsApi.latest, { cohortId, analysis: 'spikes' })).result.subjects[0]
    .maps;
  expect(agreement.between).toEqual(between);
  expect(agreement.correlation).toBeGreaterThan(0.9);
});
