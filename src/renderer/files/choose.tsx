/** Choosing and saving files: the system's dialog in Electron, our own picker in a browser. Nothing is uploaded. */
import { type FileChoice, filesApi } from '../../shared/api/files.ts';
import { call } from '../state/api.ts';
import { isDesktop } from '../state/bridge.ts';
import { showDialog, showWarnings } from '../ui/dialog.tsx';
import { notify } from '../ui/toast.tsx';
import { FilePicker } from './file-picker.tsx';

type Content = string | Uint8Array<ArrayBuffer>;

interface SaveRequest {
  title: string;
  /** Without its ending. */
  name: string;
  /** The first is the default. */
  extensions: string[];
}

/** The chosen paths; none when cancelled. */
export async function chooseFiles({
  extensions = [],
  ...rest
}: Omit<FileChoice, 'extensions'> & { extensions?: string[] }): Promise<string[]> {
  const choice = { ...rest, extensions };
  if (isDesktop) return call(filesApi.choose, choice);
  return (await showDialog<string[]>((close) => <FilePicker choice={choice} close={close} />)) ?? [];
}

interface Written {
  /** Where they are other than the one that was named. */
  files?: string[];
  warnings?: readonly string[];
}

/** Asks where to save, lets `write` have the main process make the file there, and says that it is done. */
export async function saveWith(
  { title, name, extensions }: SaveRequest,
  write: (path: string) => Promise<Written | void>,
): Promise<void> {
  const suggestedName = `${name.replace(/[\\/:*?"<>|]/g, '-').trim()}.${extensions[0]}`;
  const [path] = await chooseFiles({ title, mode: 'save', extensions, suggestedName });
  if (!path) return;
  const { files = [path], warnings = [] } = (await write(path)) ?? {};
  showWarnings('About this export', warnings);
  const more = files.length > 1 ? ` and ${files.length - 1} more` : '';
  notify(`Saved ${fileNameOf(files[0])}${more}.`, {
    label: 'Show',
    run: () => void call(filesApi.reveal, { path: files[0] }),
  });
}

/** The same for content that the window makes itself. */
export function saveFile(
  request: SaveRequest,
  content: (path: string) => Content | Promise<Content>,
): Promise<void> {
  return saveWith(request, async (path) => call(filesApi.write, { path, content: await content(path) }));
}

export function fileNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}
