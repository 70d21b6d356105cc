import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Library } from '../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../src/main/frame/studies/recording-files.ts';
import { cliJson } from '../../support/cli.ts';
import { ROOT, scratchFolder } from '../../support/data.ts';
import { IMPRESSION, SIMULATED_PATIENT } from '../../support/full-study.ts';
import { pdfPages } from '../../support/pdf.ts';

/** The earliest stored form: one study with one run and an undo history. */
const FIXTURE = join(ROOT, 'test/fixtures/0.1.0');

/** Gives the state of the recording's file. */
async function expectWholeStudy(folder: string) {
  const library = new Library(folder);
  try {
    const [{ id: studyId, patient, simulated, recordings }] = library.studies.list();
    const [{ id }] = recordings;
    const marks = () => library.events.all(id).map(({ onset, status }) => `${onset} ${status}`);
    expect({ patient, simulated }).toEqual({ patient: SIMULATED_PATIENT, simulated: true });
    expect(marks()).toEqual(['4 marked', '12.5 accepted', '21 proposed']);
    library.events.redo(id);
    expect(marks()).toEqual(['4 marked', '12.5 accepted']);
    const [run] = library.runs.current<{ matrix: number[][] }>(studyId, 'network');
    expect(run.result.matrix).toHaveLength(6);
    expect(library.events.all(id)[1].runId).toBe(run.id);
    expect(library.settings.get(id, 'networks.tab')).toBe('control');
    expect(library.reports.figures(studyId)).toMatchObject([{ title: 'A disc' }]);
    const { pdf } = library.database.get<{ pdf: Buffer }>(
      'SELECT pdf FROM signedReports WHERE studyId = ?',
      studyId,
    )!;
    expect((await pdfPages(new Uint8Array(pdf))).join(' ')).toContain(IMPRESSION);
    expect(library.log.entries(studyId).at(-1)).toMatchObject({
      action: 'Create the study',
      author: 'Test reader',
    });
    return await new RecordingFiles(library).state(id);
  } finally {
    library.close();
  }
}

describe('what the first 0.1.0 wrote', () => {
  test('its database opens whole', async () => {
    using folder = scratchFolder();
    cpSync(join(FIXTURE, 'studies.sqlite'), folder.file('studies.sqlite'));
    expect(await expectWholeStudy(folder.path)).toBe('missing');
  });

  test('its bundle imports whole, with its recording', async () => {
    using folder = scratchFolder();
    cliJson('restore', join(FIXTURE, 'simulated.interictal-study'), '--data-dir', folder.path);
    expect(await expectWholeStudy(folder.path)).toBe('present');
  });
});
