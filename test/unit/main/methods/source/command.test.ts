import { writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { routineEeg } from '../../../../../src/core/simulate/routine.ts';
import { distance } from '../../../../../src/core/space/affine.ts';
import { writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { cli, cliJson } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { mne, withSpikes } from '../../../../support/sources.ts';

const folder = scratchFolder();
afterAll(() => folder[Symbol.dispose]());
const [file, table, positions] = ['eeg.edf', 'events.tsv', 'cap.sfp'].map((name) => folder.file(name));
const dipole = mne.shaped.find(({ standardMm }) => standardMm[0] === -54);
const background = routineEeg({
  seconds: 40,
  seed: 4,
  rateHz: 128,
  electrodes: mne.names,
  foci: [],
}).recording;
const { recording, onsets } = withSpikes(background, dipole.field, { peakUv: 150 });
writeEdf(file, recording);
writeEventTable(table, [
  ...onsets.map((onset) => ({ onset, duration: 0, label: 'spike' })),
  { onset: 1, duration: 0, label: 'lone' },
]);
writeFileSync(positions, mne.names.map((name, slot) => `${name} ${mne.placesMm[slot].join(' ')}\n`).join(''));

test('source gives each class its place in the head frame, or the reason why not', () => {
  const found = cliJson('source', file, '--events', table, '--electrodes', positions);
  expect(found).toMatchObject({
    sources: [{ label: 'spike', side: 'left', lobe: 'temporal', claim: 'point', t1Mm: null }],
    refused: [{ label: 'lone', reason: expect.stringMatching(/1 usable event/) }],
    positions: 'digitised',
  });
  expect(found.sources[0].goodness).toBeGreaterThan(0.9);
  expect(distance(found.sources[0].positionMm, dipole.positionMm as never)).toBeLessThan(
    found.sources[0].uncertaintyMm,
  );
});

test('landmarks without a T1 are refused', () => {
  const { status, stderr } = cli('source', file, '--events', table, '--left-ear', '-80,-29,-41');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Give it with --t1/)]);
});
