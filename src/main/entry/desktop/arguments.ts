import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { defaultDataFolder } from '../../frame/studies/data-folder.ts';

/** Chromium's own switches pass through unread. */
export function readArguments(argv: string[], isPackaged: boolean): { dataFolder: string; files: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { 'data-dir': { type: 'string' } },
    strict: false,
  });
  const given = values['data-dir'];
  return {
    dataFolder: typeof given === 'string' ? resolve(given) : defaultDataFolder(),
    // Unpackaged, the first word is the application's own folder. Linux file managers may pass addresses.
    files: positionals
      .slice(isPackaged ? 0 : 1)
      .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(word))),
  };
}
