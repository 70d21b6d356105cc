import { readBytes } from '../../../core/formats/bytes.ts';
import { withFile } from './file-source.ts';
import { locate } from './locate.ts';

const PIECES = 16;
const PIECE_BYTES = 64 * 1024;

/**
 * Covers each file's size and 1 MB spread from its first byte to its last, so it takes milliseconds at any size,
 * and can miss an edit in between.
 */
export function fingerprintOfFiles(paths: readonly string[]): string {
  // Loaded here, since it takes milliseconds that a command which only opens a file need not spend.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  for (const file of paths) {
    withFile(file, (source) => {
      hash.update(`${source.size}:`);
      const step = Math.max(PIECE_BYTES, (source.size - PIECE_BYTES) / (PIECES - 1));
      for (let piece = 0; piece < PIECES; piece++)
        hash.update(readBytes(source, Math.round(piece * step), PIECE_BYTES));
    });
  }
  return hash.digest('hex').slice(0, 32);
}

/**
 * Tells whether a recording is the one seen before, wherever it now lies. Files of markers and notes are left out:
 * new ones do not make it another recording.
 */
export function fingerprintOf(path: string): string {
  return fingerprintOfFiles(locate(path).identifying);
}
