import { access } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { BrowserWindow, Dialog, OpenDialogOptions } from 'electron';
import type { FileChoice } from '../../../shared/api/files.ts';

const PROPERTIES: Record<Exclude<FileChoice['mode'], 'save'>, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

/** The dialog on Linux adds no ending, so it has not asked about replacing the file that has one. */
async function withEnding(
  dialog: Dialog,
  window: BrowserWindow,
  path: string,
  endings: string[],
): Promise<string[]> {
  if (endings.length === 0 || endings.some((ending) => path.toLowerCase().endsWith(`.${ending}`)))
    return [path];
  const completed = `${path}.${endings[0]}`;
  if (
    !(await access(completed).then(
      () => true,
      () => false,
    ))
  )
    return [completed];
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `${basename(completed)} already exists.`,
    buttons: ['Cancel', 'Replace'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1 ? [completed] : [];
}

/** Electron's dialogs start where they are told, and remember nothing. */
export async function chooseWithSystemDialog(
  dialog: Dialog,
  window: BrowserWindow,
  choice: FileChoice & { folder?: string },
): Promise<string[]> {
  const { title, mode, folder = '', suggestedName = '' } = choice;
  // Electron's filters know only the last part of an ending such as nii.gz.
  const extensions = choice.extensions.map((extension) => extension.split('.').at(-1)!);
  const filters = [
    ...(extensions.length > 0 ? [{ name: choice.extensions.join(', '), extensions }] : []),
    { name: 'All files', extensions: ['*'] },
  ];
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      filters,
      defaultPath: join(folder, suggestedName),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? [] : withEnding(dialog, window, filePath, choice.extensions);
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    defaultPath: folder || undefined,
    properties: PROPERTIES[mode],
  });
  return canceled ? [] : filePaths;
}
