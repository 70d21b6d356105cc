import '../support/kernels.ts';
import { rmSync } from 'node:fs';
import { headImage } from '../../src/core/simulate/brain.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { IDENTITY } from '../../src/core/space/affine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { writeDicomSeries } from '../support/dicom.ts';
import { COARSE_GRID, smallRun } from '../support/fmri.ts';
import { expect, expectAccessible, goTo, test } from './fixture.ts';

test('the runs and the T1 are picked from a CD, past a broken series and another patient’s', async ({
  start,
  scratch,
}) => {
  const [file, cd] = [scratch.file('eeg.edf'), scratch.file('cd')];
  writeEdf(file, routineEeg({ seconds: 20, seed: 1 }).recording, { patient: { name: 'Jane Doe' } });
  const volumes = smallRun({ volumes: 16 });
  writeDicomSeries(cd, volumes);
  rmSync(writeDicomSeries(cd, volumes.slice(0, 3), { series: 4 })(2, 5));
  const anatomy = [headImage(COARSE_GRID, 't1', IDENTITY).values];
  writeDicomSeries(cd, anatomy, { series: 2, description: 't1_mprage', name: 'Roe^Richard' });
  const { page, choose } = await start({ file });

  await goTo(page, 'fMRI');
  await choose(cd, () => page.getByRole('button', { name: 'Add from DICOM' }).click());
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('img', { name: /^The middle slice/ })).toHaveCount(3);
  await expect(dialog.getByText('lacks slice 5 of volume 2')).toBeVisible();
  await expect(dialog.getByText(/the scanner’s files name Roe Richard/)).toBeVisible();
  await expect(dialog.getByRole('button', { name: 'Add 1 run', exact: true })).toBeEnabled();
  await expectAccessible(page);

  await dialog.getByLabel('Use of t1_mprage (series 2)').selectOption({ label: 'T1' });
  await dialog.getByRole('button', { name: 'Add 1 run and the T1' }).click();
  await expect(dialog).toBeHidden();
  await expect(page.getByRole('button', { name: 'Remove ep2d_bold (series 3)' })).toBeVisible();
  await expect(page.getByText('t1_mprage (series 2) may be another patient’s')).toBeVisible();
});
