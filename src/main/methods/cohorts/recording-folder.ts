import { basename, extname } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { recordingsIn } from '../../frame/files/folder-recordings.ts';
import { kindOfPath } from '../../frame/files/siblings.ts';

export function recordingName(path: string): string {
  return basename(path, extname(path));
}

/** Each path that is a folder gives way to the recordings in and under it. One that will not open is kept, to say why. */
export function recordingsAt(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (kindOfPath(path) !== 'folder') return [path];
    const { recordings, failed } = recordingsIn(path);
    const found = [...recordings.map((recording) => recording.path), ...failed.map(({ file }) => file)];
    if (found.length === 0) throw new InputError(`${path} holds no EEG recording.`);
    return found.sort(new Intl.Collator('en', { numeric: true }).compare);
  });
}
