import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowUp, File, Folder } from 'lucide-react';
import { type MouseEvent, type ReactElement, useState } from 'react';
import { type FileChoice, filesApi, type FolderEntry } from '../../shared/api/files.ts';
import { LIBRARY, PICKER_FOLDER_SETTING } from '../../shared/api/session.ts';
import { formatBytes } from '../../shared/format.ts';
import { call, queryOf } from '../state/api.ts';
import { useSetting } from '../state/settings.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { confirm, Dialog, DialogActions } from '../ui/dialog.tsx';
import { Checkbox, TextField } from '../ui/fields.tsx';
import { Banner } from '../ui/layout.tsx';
import styles from './file-picker.module.css';

const ACTIONS = { file: 'Open', files: 'Open', folder: 'Choose', save: 'Save' };

/** The browser host's file dialog. A whole path can be typed or pasted in place of a name. */
export function FilePicker({
  choice,
  close,
}: {
  choice: FileChoice;
  close(paths?: string[]): void;
}): ReactElement {
  const { mode, extensions, suggestedName = '' } = choice;
  const [lastFolder, rememberFolder] = useSetting<string | undefined>(
    LIBRARY,
    PICKER_FOLDER_SETTING,
    undefined,
  );
  const [folder, setFolder] = useState(lastFolder);
  const [typed, setTyped] = useState(suggestedName);
  const [selected, setSelected] = useState<string[]>([]);
  const [showsAll, setShowsAll] = useState(false);
  const [problem, setProblem] = useState('');
  const {
    data: listing,
    error,
    isPlaceholderData,
  } = useQuery({
    ...queryOf(filesApi.list, { path: folder }),
    gcTime: 0,
    placeholderData: keepPreviousData,
  });

  const fits = (name: string): boolean =>
    extensions.length === 0 || extensions.some((ending) => name.toLowerCase().endsWith(`.${ending}`));
  const entries =
    listing?.entries.filter(
      (entry) => entry.isFolder || (mode !== 'folder' && (showsAll || fits(entry.name))),
    ) ?? [];
  const enter = (path: string): void => {
    setFolder(path);
    setSelected([]);
    setProblem('');
  };
  const finish = (paths: string[], where: string): void => {
    rememberFolder(where);
    close(paths);
  };

  /** Until a folder's listing has come, `listing` is the last folder's, which may hold a file of the same name. */
  const folderPath = async (): Promise<string> => {
    if (listing && !isPlaceholderData) return listing.path;
    return error && folder ? folder : (await call(filesApi.list, { path: folder })).path;
  };

  const submit = async (name: string): Promise<void> => {
    const here = await folderPath();
    if (selected.length > 1 && name === '') return finish(selected, here);
    const { path, folder: parent, kind } = await call(filesApi.resolve, { folder: here, typed: name });
    if (kind === 'folder' && mode === 'folder') return finish([path], path);
    if (kind === 'folder') {
      setTyped(suggestedName);
      return enter(path);
    }
    if (mode === 'save') {
      if (!fits(path)) return submit(`${path}.${extensions[0]}`);
      const message = `${path} already exists.`;
      if (
        kind === 'file' &&
        !(await confirm({ title: 'Replace the file?', message, action: 'Replace', danger: true }))
      )
        return;
    } else if (kind === 'missing' || mode === 'folder')
      return setProblem(`${path}: there is no such ${mode === 'folder' ? 'folder' : 'file'}.`);
    finish([path], parent);
  };

  const pick = (entry: FolderEntry, { shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    if (entry.isFolder) return enter(entry.path);
    const paths = entries.filter(({ isFolder }) => !isFolder).map(({ path }) => path);
    const [from, to] = [selected[0] ?? entry.path, entry.path]
      .map((path) => paths.indexOf(path))
      .sort((a, b) => a - b);
    const several = shiftKey
      ? paths.slice(from, to + 1)
      : ctrlKey || metaKey
        ? [...new Set([...selected, entry.path])]
        : [];
    const isSeveral = mode === 'files' && several.length > 1;
    setSelected(isSeveral ? several : [entry.path]);
    setTyped(isSeveral ? '' : entry.name);
  };

  return (
    <Dialog
      title={choice.title}
      size="large"
      onClose={() => close()}
      onSubmit={() => void submit(typed)}
      actions={<DialogActions action={ACTIONS[mode]} onCancel={close} />}
    >
      <TextField
        label="Name or path"
        value={typed}
        onChange={setTyped}
        placeholder={selected.length > 1 ? `${selected.length} files` : ''}
      />
      <div className="row">
        <IconButton
          icon={ArrowUp}
          label="Parent folder"
          disabled={!listing?.parent}
          onClick={() => enter(listing!.parent!)}
        />
        <span className="grow truncate">{listing?.path}</span>
        {extensions.length > 0 && <Checkbox label="All files" value={showsAll} onChange={setShowsAll} />}
      </div>
      <div className={styles.panes}>
        <div className={styles.places}>
          {listing?.places.map(({ name, path }) => (
            <Button key={path} variant="quiet" onClick={() => enter(path)}>
              {name}
            </Button>
          ))}
        </div>
        <div className={styles.entries} role="group" aria-label="Files">
          {entries.map((entry) => (
            <button
              key={entry.path}
              type="button"
              aria-pressed={selected.includes(entry.path)}
              onClick={(event) => event.detail < 2 && pick(entry, event)}
              onDoubleClick={() => selected.includes(entry.path) && void submit(entry.path)}
            >
              {entry.isFolder ? <Folder size={15} aria-hidden /> : <File size={15} aria-hidden />}
              <span className="grow truncate">{entry.name}</span>
              {!entry.isFolder && <span className="hint">{formatBytes(entry.bytes)}</span>}
            </button>
          ))}
          {listing && entries.length === 0 && <p className="hint">Nothing here to choose.</p>}
        </div>
      </div>
      {(problem || error) && (
        <Banner
          tone="danger"
          actions={error && <Button onClick={() => setFolder(undefined)}>Go home</Button>}
        >
          {problem || error?.message}
        </Banner>
      )}
    </Dialog>
  );
}
