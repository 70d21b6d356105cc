import { dirname } from 'node:path';
import { filesApi } from '../../../shared/api/files.ts';
import { FOLDERS_SETTING, LIBRARY } from '../../../shared/api/session.ts';
import chosenFiles from '../exchange/chosen-files.task.ts';
import { handle } from './handler.ts';

/** Recordings come from one place and reports go to another, so each kind of file keeps its own folder beside this. */
const LATEST = '';

export default [
  handle(filesApi.choose, async (choice, { host, library: { settings } }) => {
    const folders = settings.get<Record<string, string>>(LIBRARY, FOLDERS_SETTING) ?? {};
    const purpose = `${choice.mode} ${choice.extensions.join()}`;
    const paths =
      (await host.chooseFiles?.({ ...choice, folder: folders[purpose] ?? folders[LATEST] })) ?? [];
    if (paths.length > 0) {
      const folder = dirname(paths[0]);
      settings.set(LIBRARY, FOLDERS_SETTING, { ...folders, [purpose]: folder, [LATEST]: folder });
    }
    return paths;
  }),

  handle(filesApi.list, ({ path = '' }, { disk }) => disk.call(chosenFiles, 'list', path)),
  handle(filesApi.resolve, ({ folder, typed }, { disk }) => disk.call(chosenFiles, 'resolve', folder, typed)),
  handle(filesApi.write, ({ path, content }, { disk }) => disk.call(chosenFiles, 'write', path, content)),
  handle(filesApi.reveal, ({ path }, { host }) => host.reveal(path)),
];
