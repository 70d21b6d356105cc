import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { DATABASE_FILE } from './library-folder.ts';

/** The system's place for an application's data. Both hosts and the command line share it. */
export function defaultDataFolder(platform = process.platform, environment = process.env): string {
  if (platform === 'win32') return windowsDataFolder(environment);
  if (platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Interictal', 'Library');
  return join(environment.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'interictal');
}

/** A roaming profile is copied to a server at each log-off. Version 0.1.0 put its library there, where it stays. */
function windowsDataFolder({ LOCALAPPDATA, APPDATA }: NodeJS.ProcessEnv): string {
  const [local, roaming] = [LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), APPDATA || homedir()].map(
    (folder) => join(folder, 'Interictal', 'Library'),
  );
  return [local, roaming].find((folder) => existsSync(join(folder, DATABASE_FILE))) ?? local;
}
