import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../../../core/errors.ts';
import { counted } from '../../../../shared/format.ts';
import { importBundle, restoreBackup, type Unpack } from '../../../frame/archive/adopt.ts';
import { readLabel } from '../../../frame/archive/archive-file.ts';
import unpackJob from '../../../frame/archive/unpack-archive.job.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { DATABASE_FILE, lockLibrary, replaceLibrary } from '../../../frame/studies/library-folder.ts';
import { type CommandOutput, defineCommand } from '../command.ts';

async function importStudy(folder: string, path: string, unpack: Unpack): Promise<CommandOutput> {
  const library = new Library(folder);
  try {
    const study = await importBundle(library, path, unpack);
    return { json: { studies: 1, study }, text: `Imported the study as ${study}.` };
  } finally {
    library.close();
  }
}

/** The old database is never opened, so this also mends a library that is damaged. */
async function restore(folder: string, path: string, unpack: Unpack): Promise<string> {
  const lock = lockLibrary(folder);
  try {
    return await restoreBackup(folder, path, unpack, (unpacked) => replaceLibrary(folder, unpacked));
  } finally {
    lock.close();
  }
}

export default defineCommand<{ replace?: boolean; dataDir?: string }>({
  summary: 'Restore the library from a backup, or import a study from a bundle',
  configure: (command) =>
    void command
      .argument('<file>', 'a backup or a bundle')
      .option('--replace', 'let a backup take the place of an existing library, which is set aside')
      .option('--data-dir <dir>', 'where the studies are kept'),
  async run([path], { replace, dataDir = defaultDataFolder() }, context) {
    const folder = resolve(dataDir);
    const unpack: Unpack = (request) => unpackJob.run(request, context);
    const { kind, studies } = readLabel(path);
    if (kind === 'bundle') return importStudy(folder, path, unpack);
    if (!replace && existsSync(join(folder, DATABASE_FILE))) {
      throw new InputError(
        `${folder} already holds a library. Pass --replace to set it aside and restore this backup.`,
      );
    }
    const replaced = await restore(folder, path, unpack);
    return {
      json: { studies, replaced },
      text: `Restored ${counted(studies, 'study', 'studies')}. What was there before is in ${replaced}.`,
    };
  },
});
