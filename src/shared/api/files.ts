import { z } from 'zod';
import { endpoint } from '../endpoint.ts';

const choice = z.object({
  title: z.string(),
  mode: z.enum(['file', 'files', 'folder', 'save']),
  /** Without the dot. Empty allows any file. */
  extensions: z.array(z.string()).default([]),
  suggestedName: z.string().optional(),
});
export type FileChoice = z.output<typeof choice>;

export interface FolderEntry {
  name: string;
  path: string;
  isFolder: boolean;
  bytes: number;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  entries: FolderEntry[];
  places: { name: string; path: string }[];
}

/**
 * One ending for each kind of recording. An .mff is a folder, which a system's dialog enters, so its .bin stands in.
 * The second line is of systems that are not read, so that choosing one tells how to export it.
 */
export const RECORDING_EXTENSIONS = [
  ...'edf bdf rec vhdr ahdr eeg lay mff bin raw cdt dap set'.split(' '),
  ...'erd e trc sdy cnt fif gdf'.split(' '),
];

const path = z.string().min(1);

export const filesApi = {
  /** The system's own dialog, in the desktop host. Empty when cancelled. */
  choose: endpoint('files.choose', choice).returns<string[]>(),
  list: endpoint('files.list', z.object({ path: path.optional() })).returns<FolderListing>(),
  /** What a typed path stands for, when taken from `folder`. */
  resolve: endpoint('files.resolve', z.object({ folder: path, typed: z.string() })).returns<{
    path: string;
    folder: string;
    kind: 'file' | 'folder' | 'missing';
  }>(),
  write: endpoint(
    'files.write',
    z.object({ path, content: z.union([z.string(), z.instanceof(Uint8Array)]) }),
  ).returns(),
  reveal: endpoint('files.reveal', z.object({ path })).returns(),
};
