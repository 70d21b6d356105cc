import type { BrowserWindow, Dialog, OpenDialogOptions } from 'electron';
import type { FileChoice } from '../../shared/api/files.ts';

const PROPERTIES: Record<Exclude<FileChoice['mode'], 'save'>, OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

export async function chooseWithSystemDialog(
  dialog: Dialog,
  window: BrowserWindow,
  choice: FileChoice,
): Promise<string[]> {
  const { title, mode } = choice;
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
      defaultPath: choice.suggestedName,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? [] : [filePath];
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    filters,
    properties: PROPERTIES[mode],
  });
  return canceled ? [] : filePaths;
}
