import { studyTitle } from '../../../../shared/study.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { defineCommand, textTable } from '../command.ts';

export default defineCommand<{ dataDir?: string }>({
  summary: 'List the studies in the library, with their ids',
  configure: (command) => void command.option('--data-dir <dir>', 'where the studies are kept'),
  run(_, { dataDir = defaultDataFolder() }) {
    const library = new Library(dataDir, { readOnly: true });
    const studies = library.studies.list();
    library.close();
    const rows = studies.map((study) => [
      study.id,
      studyTitle(study),
      study.recordings.map(({ name }) => name).join(', '),
    ]);
    return {
      json: {
        studies: studies.map(({ id, patient, simulated, recordings }) => ({
          id,
          patient,
          simulated,
          files: recordings.map(({ path }) => path),
        })),
      },
      text: textTable([['Id', 'Patient', 'Recordings'], ...rows]),
    };
  },
});
