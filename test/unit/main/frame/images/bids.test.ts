import { globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { distance } from '../../../../../src/core/space/affine.ts';
import { groupIntoRuns, openBoldRun, volumesOf } from '../../../../../src/main/frame/images/bold-run.ts';
import { libraryApi } from '../../../../../src/shared/api/library.ts';
import { fmriApi } from '../../../../../src/shared/fmri/api.ts';
import { testApplication } from '../../../../support/application.ts';
import { cliJson } from '../../../../support/cli.ts';
import { dataPath, hasData, scratchFolder } from '../../../../support/data.ts';
import { COARSE_GRID, smallRun, writeRun } from '../../../../support/fmri.ts';

const volumes = smallRun({ volumes: 6 });
const json = (path: string, content: object) => writeFileSync(path, JSON.stringify(content));

function writeEchoes(folder, ending = (echo: number) => `_echo-${echo}_bold`) {
  return [900, 600].map((level, index) => {
    const stem = folder.file(`sub-01_task-rest${ending(index + 1)}`);
    json(`${stem}.json`, { EchoTime: [0.01, 0.03][index] });
    return writeRun(
      `${stem}.nii`,
      volumes.map((volume, scan) => volume.map(() => level * (1 + scan))),
    );
  });
}

test('sidecars are inherited key by key, only where they apply, and travel in a bundle', async () => {
  await using app = await testApplication();
  const { call, studyId, folder } = app;
  mkdirSync(folder.file('set', 'sub-01', 'func'), { recursive: true });
  json(folder.file('task-rest_bold.json'), { SliceEncodingDirection: 'i' });
  json(folder.file('set', 'task-rest_bold.json'), { RepetitionTime: 3, SliceTiming: [0, 1] });
  json(folder.file('set', 'task-words_bold.json'), { SliceTiming: [1, 0] });
  json(folder.file('set', 'sub-01', 'sub-01_task-rest_bold.json'), { RepetitionTime: 2.5 });
  const path = writeRun(
    folder.file('set', 'sub-01', 'func', 'sub-01_task-rest_run-1_bold.nii'),
    volumes,
    COARSE_GRID,
    1,
  );
  const timing = { trSeconds: 2.5, sliceTimes: { axis: 2, seconds: [0, 1] } };
  expect(await openBoldRun([path])).toMatchObject(timing);

  await call(fmriApi.addImages, { studyId, kind: 'bold', paths: [path] });
  const bundle = folder.file('a.interictal-study');
  await call(libraryApi.pack, { studyId, path: bundle, withRecordings: true });
  rmSync(folder.file('set'), { recursive: true });
  await call(libraryApi.importBundle, { path: bundle });
  expect(await openBoldRun(globSync(folder.file('library', '**', '*.nii')))).toMatchObject(timing);
});

test.each([undefined, (echo: number) => `_e${echo}`])(
  'echoes are one run, weighted by echo time and signal',
  async (ending) => {
    using folder = scratchFolder();
    const echoes = writeEchoes(folder, ending);
    const other = writeRun(folder.file('sub-01_task-words_echo-1_bold.nii'), volumes);
    expect(await groupIntoRuns([echoes[0], other, echoes[1]])).toEqual([echoes, [other]]);
    const combined = await Array.fromAsync(volumesOf(await openBoldRun(echoes), 2));
    expect(combined.map((volume) => Math.round(volume[0]))).toEqual([2100, 2800, 3500, 4200]);
    writeRun(echoes[1], volumes.slice(1));
    await expect(openBoldRun(echoes)).rejects.toThrow('echoes of one run');
  },
);

test('a study takes echoes as one run, and refuses a further echo and a cut image', async () => {
  await using app = await testApplication();
  const { call, studyId, folder } = app;
  const add = (...paths: string[]) => call(fmriApi.addImages, { studyId, kind: 'bold', paths });
  const echoes = writeEchoes(folder);
  await add(...echoes);
  await expect(add(echoes[1])).rejects.toThrow('is an echo of the same run');
  const packed = gzipSync(readFileSync(writeRun(folder.file('whole.nii'), volumes)));
  writeFileSync(folder.file('cut.nii.gz'), packed.subarray(0, 0.6 * packed.length));
  await expect(add(folder.file('cut.nii.gz'))).rejects.toThrow(
    'cut.nii.gz is cut short: it holds 3 of its 6',
  );
  expect((await call(fmriApi.overview, { studyId })).runs).toMatchObject([
    { name: 'sub-01_task-rest_bold.nii', scans: 6, trSeconds: 2, fileProblem: null },
  ]);
});

test.skipIf(!hasData).each(['bids-inherited-sidecar', 'bids-multi-echo'])('%s maps as one run', (name) => {
  using out = scratchFolder();
  const files = globSync(dataPath('cases', name, '**', '*.nii.gz'));
  const flags = ['--out', out.path, '--threads', '1', '--no-realign', '--smooth', '4', '--no-keep'];
  const { runs, maps } = cliJson(
    'fmri',
    ...files,
    '--events',
    dataPath('cases', name, 'events.tsv'),
    ...flags,
  );
  expect(runs).toMatchObject([{ trSeconds: 2, isSliceTimed: true }]);
  expect(distance(maps[0].clusters[0].peakMm, [-14, 2, -6])).toBeLessThan(8);
});
