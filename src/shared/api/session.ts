import { z } from 'zod';
import { endpoint } from '../endpoint.ts';

export interface Session {
  host: 'desktop' | 'browser';
  dataFolder: string;
  /** The system account, which stands for the reader until they give a name. */
  account: string;
}

export const sessionApi = {
  info: endpoint('session.info', z.void()).returns<Session>(),
  /** Files named on the command line or sent by the system; each is handed over once. */
  takeOpenRequests: endpoint('session.takeOpenRequests', z.void()).returns<string[]>(),
};

/** A study's or recording's id, or `LIBRARY` for what belongs to the whole installation. */
const owner = z.string();
export const LIBRARY = '';
/** The last name given, with which a new window starts. */
export const READER_SETTING = 'reader';
/** Where the system's file dialogs start. */
export const FOLDERS_SETTING = 'dialogFolders';
/** Where the window's own picker does. */
export const PICKER_FOLDER_SETTING = 'pickerFolder';

export const settingsApi = {
  all: endpoint('settings.all', z.object({ owner })).returns<Record<string, unknown>>(),
  set: endpoint('settings.set', z.object({ owner, key: z.string(), value: z.unknown() })).returns(),
};
