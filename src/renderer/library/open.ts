import { filesApi, RECORDING_EXTENSIONS } from '../../shared/api/files.ts';
import { sessionApi } from '../../shared/api/session.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { workListApi } from '../../shared/api/work-list.ts';
import { counted } from '../../shared/format.ts';
import { offerAsEvents } from '../exchange/offer-events.ts';
import { call, whileLeaving } from '../state/api.ts';
import { bridge } from '../state/bridge.ts';
import { goTo, selectRecording } from '../state/place.ts';
import { notify, showError } from '../ui/toast.tsx';
import { chooseFiles } from '../files/choose.tsx';

/** Puts files and folders on the work list, which also names any that could not be added. */
async function addToWorkList(paths: string[]): Promise<void> {
  goTo('studies');
  const { added, known } = await call(workListApi.add, { paths });
  const already = known > 0 ? ` The library had ${counted(known, 'recording')} already.` : '';
  if (added + known > 0) notify(`Added ${counted(added, 'study', 'studies')}.${already}`);
}

export async function chooseAndAddFolder(): Promise<void> {
  const paths = await chooseFiles({ title: 'Add a folder of recordings', mode: 'folder' });
  if (paths.length > 0) await addToWorkList(paths);
}

interface Opening {
  studyId?: string;
  /** Nothing is shown until this has settled. */
  after?: Promise<void>;
}

/** Opens each file and shows the last good one. A bad file leaves whatever is open as it was. */
export async function openPaths(paths: readonly string[], { studyId, after }: Opening = {}): Promise<void> {
  const opened: string[] = [];
  const refused = new Map<string, unknown>();
  for (const path of paths) {
    await call(studiesApi.openFile, { path, studyId }).then(
      ({ id }) => opened.push(id),
      (error) => refused.set(path, error),
    );
  }
  await after;
  const shown = opened.pop();
  // Those of one study have their annotations read: the report and fMRI use them whether or not the recording was shown.
  for (const recordingId of studyId ? opened : []) void call(studiesApi.visit, { recordingId });
  if (shown) await selectRecording(shown, 'review');
  for (const [path, error] of refused) if (!(await offerAsEvents(path))) showError(error);
}

/** Into a new study, or into the one given. */
export async function chooseAndOpen(studyId?: string): Promise<void> {
  const title = studyId ? 'Add a recording to this study' : 'Open a recording';
  const paths = await chooseFiles({ title, mode: 'files', extensions: RECORDING_EXTENSIONS });
  await whileLeaving(openPaths(paths, { studyId }));
}

export async function openRequestedFiles(): Promise<void> {
  await openPaths(await call(sessionApi.takeOpenRequests, undefined));
}

export async function openDropped(transfer: DataTransfer): Promise<void> {
  const { pathOf } = bridge;
  const [file] = transfer.files;
  const paths = pathOf
    ? [...transfer.files].map((file) => pathOf(file))
    : pathsOfFileAddresses(transfer.getData('text/uri-list'));
  const [first] = paths;
  const isFolder =
    first &&
    !/\.mff$/i.test(first) &&
    (await call(filesApi.resolve, { folder: first, typed: first })).kind === 'folder';
  if (isFolder) return addToWorkList(paths);
  if (first) return openPaths(paths);
  if (!file) return;
  notify('A browser does not say where a dropped file is. Show its folder here; it opens in place.');
  await openPaths(
    await chooseFiles({
      title: `Find ${file.name}`,
      mode: 'file',
      extensions: RECORDING_EXTENSIONS,
      suggestedName: file.name,
    }),
  );
}

function pathsOfFileAddresses(list: string): string[] {
  return list
    .split(/\r?\n/)
    .filter((line) => line.startsWith('file:///'))
    .map((line) => decodeURIComponent(new URL(line).pathname).replace(/^\/(?=[A-Z]:)/i, ''));
}
