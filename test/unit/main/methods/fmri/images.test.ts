import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../../src/core/errors.ts';
import { rigid } from '../../../../../src/core/space/affine.ts';
import { parseImageHeader } from '../../../../../src/core/formats/nifti/header.ts';
import { affineFromMatFile } from '../../../../../src/core/formats/nifti/spm-position.ts';
import { encodeNifti } from '../../../../../src/core/formats/nifti/write.ts';
import { centredGrid } from '../../../../../src/core/simulate/brain.ts';
import { sum } from '../../../../../src/core/stats/descriptive.ts';
import { headerSliceTimes, openBoldRun, volumesOf } from '../../../../../src/main/frame/images/bold-run.ts';
import { readConfounds, readMotion } from '../../../../../src/main/methods/fmri/confound-files.ts';
import { openImage, readVolumes } from '../../../../../src/main/frame/files/image-files.ts';
import reference from '../../../../reference/fmri.json' with { type: 'json' };
import { dataPath, hasData, scratchFolder } from '../../../../support/data.ts';
import { facePath } from '../../../../support/fmri.ts';
import { largestDifference } from '../../../../support/numbers.ts';

const GRID = centredGrid([4, 4, 4], [3, 3, 3]);
const series = (volumes: number, trSeconds = 2) =>
  encodeNifti(
    GRID,
    Float32Array.from({ length: 64 * volumes }, (_, i) => Math.sin(i)),
    { trSeconds },
  );

test.skipIf(!hasData)('every public variant reads as nibabel reads it', async () => {
  const { files } = JSON.parse(readFileSync(dataPath('fmri', 'nifti', 'expected.json'), 'utf8'));
  for (const [name, expected] of Object.entries(files)) {
    const image = await openImage(dataPath('fmri', 'nifti', name));
    const volumes = await Array.fromAsync(readVolumes(image));
    const [nx, ny, nz, scans = 1] = expected.shape;
    expect([...image.grid.shape, volumes.length], name).toEqual([nx, ny, nz, scans]);
    expect(largestDifference(image.grid.affine, expected.affine.slice(0, 3).flat()), name).toBeLessThan(1e-4);
    expect(sum(volumes.map(sum)) / expected.sum, name).toBeCloseTo(1, 6);
    for (const {
      index: [x, y, z, scan = 0],
      value,
    } of expected.voxels)
      expect(volumes[scan][x + nx * (y + ny * z)], name).toBeCloseTo(value ?? 0, 2);
    expect(
      image.warnings.some((text) => text.includes('which side is left')),
      name,
    ).toBe(expected.affineSource.includes('fallback'));
  }
});

test.skipIf(!hasData)("a folder of Analyze volumes takes its position from SPM's .mat files", async () => {
  const run = await openBoldRun([facePath('original')]);
  expect(run).toMatchObject({ scans: 3, trSeconds: null });
  expect(
    largestDifference(run.grid.affine, (await openImage(facePath('bold.nii.gz'))).grid.affine),
  ).toBeLessThan(1e-4);
});

test('MATLAB files of each level give the position, flipped only for the older variable', () => {
  const read = (level: string) => affineFromMatFile(Buffer.from(reference.matFiles[level], 'base64'));
  const affine = [3, 0, 0, -90, 0, 3, 0, -87, 0, 0, 4.5, -45.5];
  expect(largestDifference(read('level5'), affine)).toBe(0);
  expect(largestDifference(read('compressed'), affine)).toBe(0);
  expect(largestDifference(read('level4'), affine.with(0, -3).with(3, 90))).toBe(0);
  const bigEndian = Buffer.alloc(312);
  bigEndian.write('MATLAB 5.0');
  bigEndian.write('MI', 126);
  [14, 176, 6, 8, 6, 0, 5, 8, 4, 4, 0x30001, 0x6d617400, 9, 128].forEach((word, i) =>
    bigEndian.writeUInt32BE(word, 128 + 4 * i),
  );
  [3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 4.5, 0, -93, -90, -50, 1].forEach((value, i) =>
    bigEndian.writeDoubleBE(value, 184 + 8 * i),
  );
  expect(largestDifference(affineFromMatFile(bigEndian), affine)).toBe(0);
  expect(affineFromMatFile(new Uint8Array(90).fill(7))).toBeNull();
});

test('a written map has its position, values and degrees of freedom where the standard puts them', () => {
  const grid = { ...GRID, affine: rigid([1, 2, 3, 0.1, 0.2, 0.3]) };
  const values = Float32Array.from({ length: 64 }, (_, i) => i / 7);
  const { buffer } = encodeNifti(grid, values, { statistic: { kind: 'F', degrees: [3, 331] } });
  // Places from the NIfTI-1 standard: srow_x at 280, intent_p1 at 56, intent_code at 68, vox_offset at 108.
  expect(largestDifference(new Float32Array(buffer, 280, 12), grid.affine)).toBeLessThan(1e-6);
  expect([...new Float32Array(buffer, 56, 2), ...new Int16Array(buffer, 68, 2)]).toEqual([3, 331, 4, 16]);
  expect(new Float32Array(buffer, new Float32Array(buffer, 108, 1)[0])).toEqual(values);
});

test('a damaged header is read or refused, and never crashes', () => {
  const damage = fc.array(fc.tuple(fc.nat(347), fc.nat(255)), { maxLength: 12 });
  fc.assert(
    fc.property(damage, (changes) => {
      const bytes = series(2);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        return parseImageHeader(bytes, 'a.nii').grid.affine.every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('a cut file is named with what it holds, compressed or not', async () => {
  using folder = scratchFolder();
  const whole = series(20);
  writeFileSync(folder.file('cut.nii'), whole.subarray(0, 352 + 7.5 * 256));
  writeFileSync(folder.file('cut.nii.gz'), gzipSync(whole).subarray(0, 2500));
  await expect(openImage(folder.file('cut.nii'))).rejects.toThrow(
    'cut.nii is cut short: it holds 7 of its 20 volumes',
  );
  await expect(Array.fromAsync(readVolumes(await openImage(folder.file('cut.nii.gz'))))).rejects.toThrow(
    /cut.nii.gz is cut short: it holds \d+ of its 20/,
  );
});

test('3D files are taken in natural order, with the TR and slice times of their sidecar', async () => {
  using folder = scratchFolder();
  mkdirSync(folder.file('run'));
  for (const number of [10, 9, 100])
    writeFileSync(folder.file('run', `f${number}.nii`), encodeNifti(GRID, new Int16Array(64).fill(number)));
  writeFileSync(
    folder.file('run', 'bold.json'),
    `\ufeff${JSON.stringify({ RepetitionTime: 2500, SliceTiming: [0, 500, 1000, 1500], SliceEncodingDirection: 'k-' })}`,
  );
  const run = await openBoldRun([folder.file('run')]);
  expect(run).toMatchObject({ trSeconds: 2.5, sliceTimes: { axis: 2, seconds: [1.5, 1, 0.5, 0] } });
  expect((await Array.fromAsync(volumesOf(run, 0))).map(([value]) => value)).toEqual([9, 10, 100]);

  const strays = async () =>
    (await openBoldRun([folder.file('run')])).warnings.filter((text) => text.includes('move away'));
  expect(await strays()).toEqual([]);
  writeFileSync(folder.file('run', 'meanf9.nii'), encodeNifti(GRID, new Int16Array(64)));
  expect(await strays()).toEqual([expect.stringMatching(/^run holds meanf9\.nii .* f9\.nii/)]);
});

test('a header gives its TR in either unit, and its slice order by code', () => {
  const header = (bytes: Uint8Array) => parseImageHeader(bytes, 'a.nii');
  const [UNITS, SLICE_CODE] = [123, 122];
  expect(header(series(2, 1800).with(UNITS, 16))).toMatchObject({ trSeconds: 1.8, warnings: [] });
  expect(header(series(2, 1800))).toMatchObject({
    trSeconds: 1.8,
    warnings: [expect.stringContaining('milliseconds')],
  });
  expect(header(series(2, 1).with(UNITS, 0)).trSeconds).toBeNull();
  expect(headerSliceTimes(header(series(2).with(SLICE_CODE, 4)), 2).seconds).toEqual([1.5, 0.5, 1, 0]);
});

test('motion files of SPM, FSL and fMRIPrep give the same rows, and a wrong length is refused', () => {
  using folder = scratchFolder();
  const run = { name: 'a.nii', scans: 2, dropped: 1 };
  const tables = {
    'rp.txt': '  0 0 0 0 0 0\n  1.5e+00 2 3 0.1 0.2 0.3\n 2 2 3 0.1 0.2 0.3\n',
    'a.par': '0.1  0.2  0.3  1.5  2  3  \n0.1  0.2  0.3  2  2  3  \n',
    'a.tsv':
      'fd\trot_x\trot_y\trot_z\ttrans_x\ttrans_y\ttrans_z\nn/a\t0.1\t0.2\t0.3\t1.5\t2\t3\n1\t0.1\t0.2\t0.3\t2\t2\t3\n',
    'a.csv': 'x;y;z;a;b;c\r\n1,5;2;3;0,1;0,2;0,3\r\n2;2;3;0,1;0,2;0,3\r\n',
  };
  for (const [name, text] of Object.entries(tables)) {
    writeFileSync(folder.file(name), text);
    expect(readMotion(folder.file(name), run), name).toEqual([
      [1.5, 2, 3, 0.1, 0.2, 0.3],
      [2, 2, 3, 0.1, 0.2, 0.3],
    ]);
  }
  expect(() => readConfounds(folder.file('rp.txt'), { ...run, scans: 9 })).toThrow(
    'rp.txt has 3 rows of numbers, but a.nii has 10 volumes',
  );
});
