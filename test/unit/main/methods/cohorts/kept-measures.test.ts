import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { COHORT_METHODS } from '../../../../../src/core/cohorts/cohort.ts';
import cohortSubject from '../../../../../src/main/methods/cohorts/cohort-subject.task.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { edfBytes } from '../../../../support/odd-files.ts';

const product = vi.hoisted(() => ({ VERSION: '1.0.0' }));
vi.mock('../../../../../src/shared/product.ts', () => product);

test('what another release measured is measured again', async () => {
  using folder = scratchFolder();
  writeFileSync(folder.file('one.edf'), edfBytes());
  vi.spyOn(COHORT_METHODS.bursts, 'measure').mockResolvedValue({});
  const request = { source: { path: folder.file('one.edf') }, parameters: {}, folder: folder.path, seed: 1 };
  const measured = () => cohortSubject.run({ ...request, analysis: 'bursts' });
  await measured();
  expect(await measured()).toMatchObject({ resumed: true });
  product.VERSION = '1.1.0';
  expect(await measured()).toMatchObject({ resumed: false });
});
