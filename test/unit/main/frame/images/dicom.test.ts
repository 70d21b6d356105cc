import { cpSync, globSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { readDicomHeader } from '../../../../../src/core/formats/dicom/header.ts';
import { seriesOf } from '../../../../../src/core/formats/dicom/series.ts';
import { headImage } from '../../../../../src/core/simulate/brain.ts';
import { distance, IDENTITY, point } from '../../../../../src/core/space/affine.ts';
import { positionMm } from '../../../../../src/core/space/grid.ts';
import { withFile } from '../../../../../src/main/frame/files/file-source.ts';
import { openImage, readVolumes } from '../../../../../src/main/frame/files/image-files.ts';
import { convertSeries, settleTr } from '../../../../../src/main/frame/images/convert-series.ts';
import { findSeries } from '../../../../../src/main/frame/images/dicom-folder.ts';
import { dicomApi } from '../../../../../src/shared/api/dicom.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { testApplication } from '../../../../support/application.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { dataPath, hasData, scratchFolder } from '../../../../support/data.ts';
import { writeDicomSeries } from '../../../../support/dicom.ts';
import { COARSE_GRID, LEFT_PATCH_MM, ONSETS, smallRun } from '../../../../support/fmri.ts';

const seriesIn = (folder: string) => findSeries(folder, inlineContext()).series;
const run = smallRun({ percent: 15 });
const anatomy = [headImage(COARSE_GRID, 't1', IDENTITY).values];
const T1 = { series: 2, description: 't1_mprage', echoMs: 3 };

test.skipIf(!hasData)(
  'Siemens, GE and Philips series give the reference shape, place and timing',
  async () => {
    using out = scratchFolder();
    const expected = JSON.parse(readFileSync(dataPath('fmri', 'dicom', 'expected.json'), 'utf8'));
    const { series } = cliJson('images', dataPath('fmri', 'dicom'), '--out', out.path);
    expect(series).toHaveLength(Object.keys(expected).length);
    for (const [name, truth] of Object.entries(expected)) {
      const found = series.find(({ shape }) => String(shape) === String(truth.shapeRas));
      expect(found).toMatchObject({
        kind: name.endsWith('t1') ? 't1' : 'bold',
        repetitionTime: truth.repetitionTime,
        sliceTiming: truth.sliceTiming,
        problem: null,
        warnings: [],
      });
      const image = await openImage(found.file);
      const [values] = await Array.fromAsync(readVolumes(image));
      const moments = [0, 0, 0, 0];
      values.forEach((value, voxel) => {
        [...positionMm(image.grid, voxel), 1].forEach((mm, axis) => (moments[axis] += value * mm));
      });
      const centre = point((axis) => moments[axis] / moments[3]);
      expect(distance(centre, truth.firstVolumeCentreOfMassMm)).toBeLessThan(0.01);
    }
  },
);

test.skipIf(!hasData).each([
  ['ge', /-00037\./, 'lacks slice 7 of volume 3.'],
  ['ge', /-000(4[6-9]|5\d|60)\./, 'lacks volume 4 of 10.'],
  ['philips', /0002_14\./, /lacks slice \d of volume 2\./],
])('files missing from a real %s series are named', (maker, missing, message) => {
  using folder = scratchFolder();
  cpSync(dataPath('fmri', 'dicom', maker), folder.file('cd'), {
    recursive: true,
    filter: (path) => !missing.test(path),
  });
  expect(seriesIn(folder.file('cd'))[0].problem).toMatch(message);
});

test.skipIf(!hasData)(
  'a Siemens series that ends before its protocol does, or within a volume, is named',
  () => {
    const headers = globSync(join(dataPath('fmri', 'dicom', 'siemens-axial'), '*')).map((path) => ({
      ...withFile(path, readDicomHeader),
      path,
      name: path,
    }));
    expect(headers.map(({ plannedVolumes }) => plannedVolumes)).toEqual([2, 2]);
    expect(seriesOf(headers.map((header) => ({ ...header, plannedVolumes: 3 })))[0].warnings).toEqual([
      expect.stringContaining('lacks volume 3 of the 3 that were planned'),
    ]);
    const enhanced = [36, 36, 20].map((slices, index) => ({
      ...headers[0],
      instance: index + 1,
      acquisition: index + 1,
      frames: { slices, volumes: 1 },
    }));
    expect(seriesOf(enhanced)).toMatchObject([
      {
        volumes: 2,
        problem: null,
        warnings: [expect.stringContaining('only 20 of the 36 slices of volume 3')],
      },
    ]);
  },
);

test('a last volume that lacks slices is left out with a warning', async () => {
  using folder = scratchFolder();
  rmSync(writeDicomSeries(folder.path, run.slice(0, 4))(4, 18));
  const { header, warnings } = await convertSeries(seriesIn(folder.path)[0], inlineContext());
  expect([header.volumes, warnings]).toEqual([
    3,
    [expect.stringContaining('only 17 of the 18 slices of volume 4')],
  ]);
});

test('a missing slice or volume, and a cut file, are named; a copy and a stray file do no harm', () => {
  using folder = scratchFolder();
  const cd = folder.file('cd');
  const at = writeDicomSeries(join(cd, 'DICOM', 'A'), run.slice(0, 5));
  cpSync(at(2, 2), join(cd, 'copy'));
  writeFileSync(join(cd, 'README.TXT'), 'Insert the disc. '.repeat(20));
  expect(seriesIn(cd)).toMatchObject([{ kind: 'bold', volumes: 5, problem: null, warnings: [] }]);
  const remove = (volume: number) => {
    for (let slice = 1; slice <= 18; slice++) rmSync(at(volume, slice), { force: true });
  };
  remove(1);
  expect(seriesIn(cd)[0].warnings).toEqual([
    'ep2d_bold (series 3) lacks volume 1: its first image is volume 2.',
  ]);
  rmSync(at(4, 7));
  expect(seriesIn(cd)[0].problem).toContain('ep2d_bold (series 3) lacks slice 7 of volume 4.');
  remove(4);
  const { status, stderr } = cli('images', cd);
  expect([status, stderr]).toEqual([2, expect.stringContaining('lacks volume 4 of 5.')]);
  truncateSync(at(5, 1), 900);
  expect(seriesIn(cd)[0].problem).toContain('cut short: S3E1V5I1');

  rmSync(writeDicomSeries(folder.file('t1'), anatomy, T1)(1, 9));
  expect(seriesIn(folder.file('t1'))).toMatchObject([
    { kind: 't1', problem: expect.stringContaining('slice 9 of 18') },
  ]);
});

test('a damaged file among whole ones is read, passed over or named, and never crashes', () => {
  using folder = scratchFolder();
  const path = writeDicomSeries(folder.path, run.slice(0, 3), {
    grid: { ...COARSE_GRID, shape: [22, 26, 3] },
  })(2, 2);
  const whole = readFileSync(path);
  const damage = fc.array(fc.tuple(fc.integer({ min: 132, max: 620 }), fc.nat(255)), { maxLength: 6 });
  fc.assert(
    fc.property(damage, (changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      writeFileSync(path, bytes);
      return seriesIn(folder.path).some(({ description }) => description === 'ep2d_bold');
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('the echoes of a series become one run', async () => {
  using folder = scratchFolder();
  const even = (value: number) => [0, 1, 2].map(() => run[0].map(() => value));
  writeDicomSeries(folder.path, even(900), { echoMs: 10 });
  writeDicomSeries(folder.path, even(600), { echoMs: 30, echo: 2 });
  const { header, nifti } = await convertSeries(seriesIn(folder.path)[0], inlineContext());
  expect(header.volumes).toBe(3);
  // The weights are 10 × 900 and 30 × 600.
  expect(new Float32Array(nifti.buffer, header.dataOffset)[0]).toBeCloseTo(700, 3);
});

test('two figures for the TR are settled by the markers, or else by the header', () => {
  expect(settleTr(2, 1.79355, []).trSeconds).toBe(2);
  expect(settleTr(2, 1.79355, [2.00004])).toEqual({
    trSeconds: 2,
    reason: expect.stringContaining('agrees'),
  });
  expect(settleTr(2, 6, [6.0001]).trSeconds).toBe(6);
  expect(settleTr(0.05, 2.4, [])).toEqual({ trSeconds: 2.4, reason: null });
});

test('the fmri command takes one DICOM folder for both the run and the T1, and keeps the sides', () => {
  using folder = scratchFolder();
  const [cd, events] = [folder.file('cd'), folder.file('events.txt')];
  writeDicomSeries(cd, run);
  writeDicomSeries(cd, anatomy, { ...T1, name: 'Roe^Richard' });
  writeFileSync(events, ONSETS.join('\n'));
  const flags = ['--events', events, '--out', folder.file('maps'), '--no-realign', '--threads', '1'];
  const { maps, warnings } = cliJson('fmri', cd, '--t1', cd, '--no-coregister', ...flags);
  expect(distance(maps[0].clusters[0].peakMm, LEFT_PATCH_MM)).toBeLessThan(12);
  expect(warnings).toContain('t1_mprage (series 2) names another patient than ep2d_bold (series 3) does.');
});

test('a study keeps converted series through a bundle and a backup, and warns of another patient', async () => {
  await using app = await testApplication({ patient: { name: 'Jane Doe' } });
  const { call, studyId } = app;
  const folder = app.folder.file('cd');
  writeDicomSeries(folder, run.slice(0, 4));
  writeDicomSeries(folder, anatomy, { ...T1, name: 'Roe^Richard' });
  const { series } = await call(dicomApi.list, { studyId, folder });
  expect(series.map(({ kind, shape, picture }) => [kind, shape, picture.slice(0, 14)])).toEqual([
    ['t1', [22, 26, 18], 'data:image/png'],
    ['bold', [22, 26, 18], 'data:image/png'],
  ]);
  await call(dicomApi.add, { studyId, folder, choices: series.map(({ id, kind }) => ({ id, kind })) });
  await expect(call(fmriApi.addImages, { studyId, kind: 'bold', paths: [folder] })).rejects.toThrow(
    'already in',
  );
  const expectWhole = async (id: string) => {
    const { runs, t1 } = await call(fmriApi.overview, { studyId: id });
    expect(runs).toMatchObject([
      { name: 'ep2d_bold (series 3)', scans: 4, trSeconds: 2, fileProblem: null, notes: [] },
    ]);
    expect(t1).toMatchObject({ fileProblem: null, notes: [expect.stringContaining('another patient')] });
  };
  const carried = async (withRecordings: boolean) => {
    const path = app.folder.file(`${withRecordings}.interictal-study`);
    await call(libraryApi.pack, { studyId, path, withRecordings });
    return call(libraryApi.importBundle, { path });
  };
  const bare = await carried(false);
  const { runs, t1 } = await call(fmriApi.overview, { studyId: bare });
  for (const { id } of [runs[0], t1]) await call(fmriApi.relink, { studyId: bare, id, path: folder });
  await expectWhole(bare);

  rmSync(folder, { recursive: true });
  await expectWhole(await carried(true));
  const path = app.folder.file('all.interictal-backup');
  await call(libraryApi.pack, { studyId: null, path, withRecordings: false });
  const own = () => globSync(`library/studies/${studyId}/images/*/*`, { cwd: app.folder.path });
  expect(own()).toHaveLength(4);
  await call(fmriApi.removeImage, { studyId, id: (await call(fmriApi.overview, { studyId })).t1.id });
  expect(own()).toHaveLength(2);
  await call(libraryApi.restore, { path });
  await expectWhole(studyId);
});
