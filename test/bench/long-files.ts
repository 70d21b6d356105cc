/** Other systems' recordings of any length: a second of samples, with the header's lengths raised and a hole after. */
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import {
  curryFiles,
  eeglabFiles,
  type Files,
  mffFiles,
  nihonKohdenFiles,
  persystFiles,
  RATE_HZ,
  simpleBinaryFiles,
  writeFiles,
} from '../support/vendor-files.ts';

const SECOND: [number, number][] = [[0, 1]];

/** Adds `bytes` of zeros to the named files, and gives the path to open. */
function lengthened(folder: string, files: Files, bytes: Record<string, number>) {
  writeFiles(folder, files);
  for (const [name, added] of Object.entries(bytes))
    truncateSync(join(folder, name), files[name].length + added);
  return join(folder, Object.keys(files)[0]);
}

const moreBytes = (seconds: number, frameBytes: number) => (seconds - 1) * RATE_HZ * frameBytes;

export const LONG_FILES: Record<string, (folder: string, seconds: number) => string> = {
  'Nihon Kohden'(folder, seconds) {
    const files = nihonKohdenFiles(SECOND);
    (files['odd.EEG'] as Buffer).writeUInt32LE(10 * seconds, 0x17fe + 0x1c);
    return lengthened(folder, files, { 'odd.EEG': moreBytes(seconds, 8) });
  },
  Persyst: (folder, seconds) =>
    lengthened(folder, persystFiles(SECOND), { 'odd.dat': moreBytes(seconds, 6) }),
  MFF(folder, seconds) {
    const files = mffFiles(SECOND);
    files['odd.mff/epochs.xml'] = String(files['odd.mff/epochs.xml'])
      .replace('1000000', `${seconds}000000`)
      .replace('<lastBlock>1', `<lastBlock>${seconds}`);
    // Four bytes of zeros say that a block is like the last.
    const added = (channels: number) => moreBytes(seconds, 4 * channels) + 4 * (seconds - 1);
    return lengthened(folder, files, { 'odd.mff/signal1.bin': added(2), 'odd.mff/signal2.bin': added(1) });
  },
  'EGI simple binary'(folder, seconds) {
    const files = simpleBinaryFiles(SECOND);
    // Without a code for pauses, which would have to be searched for.
    (files['odd.raw'] as Buffer).write('DIN1', 36);
    return lengthened(folder, files, { 'odd.raw': moreBytes(seconds, 20) });
  },
  Curry: (folder, seconds) =>
    lengthened(folder, curryFiles(SECOND, { NumSamples: seconds * RATE_HZ }), {
      'odd.cdt': moreBytes(seconds, 12),
    }),
  EEGLAB: (folder, seconds) => lengthened(folder, eeglabFiles(SECOND), { 'odd.fdt': moreBytes(seconds, 12) }),
};
