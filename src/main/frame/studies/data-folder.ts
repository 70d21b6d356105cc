import { homedir } from 'node:os';
import { join } from 'node:path';

/** The system's place for an application's data. Both hosts and the command line share it. */
export function defaultDataFolder(): string {
  if (process.platform === 'win32') return join(process.env.APPDATA ?? homedir(), 'Interictal', 'Library');
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Interictal', 'Library');
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'interictal');
}
