import { filesApi } from '../../../shared/api/files.ts';
import chosenFiles from '../exchange/chosen-files.task.ts';
import { handle } from './handler.ts';

export default [
  handle(filesApi.choose, (choice, { host }) => host.chooseFiles?.(choice) ?? []),
  handle(filesApi.list, ({ path = '' }, { disk }) => disk.call(chosenFiles, 'list', path)),
  handle(filesApi.resolve, ({ folder, typed }, { disk }) => disk.call(chosenFiles, 'resolve', folder, typed)),
  handle(filesApi.write, ({ path, content }, { disk }) => disk.call(chosenFiles, 'write', path, content)),
  handle(filesApi.reveal, ({ path }, { host }) => host.reveal(path)),
];
