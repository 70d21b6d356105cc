import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { readBytes } from '../../../../../src/core/formats/bytes.ts';
import { writeAtomically } from '../../../../../src/main/frame/files/atomic.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { withFile } from '../../../../../src/main/frame/files/file-source.ts';
import { remove } from '../../../../../src/main/frame/files/operations.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { cliJson, LAUNCHER } from '../../../../support/cli.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';
import { onShare } from '../../../../support/server.ts';
import { failing } from '../../../../support/system-errors.ts';

test("a file is saved to a drive's root, which Windows refuses to make", () => {
  using folder = scratchFolder();
  using _root = failing('mkdirSync', 'EPERM', (path) => path.startsWith(folder.path));
  writeAtomically(folder.file('report.pdf'), 'whole');
  expect(readFileSync(folder.file('report.pdf'), 'utf8')).toBe('whole');
  expect(() => writeAtomically(folder.file('new', 'report.pdf'), '')).toThrow(
    /report\.pdf: permission is denied/,
  );
});

test.each(['EPERM', 'EBUSY'])("a virus scanner's brief lock (%s) is outwaited", (code) => {
  using folder = scratchFolder();
  let refusals = 3;
  using _rename = failing('renameSync', code, () => refusals-- > 0);
  using _removal = failing('rmSync', code, () => refusals-- > 0);
  writeAtomically(folder.file('export.edf'), 'whole');
  expect(readdirSync(folder.path)).toEqual(['export.edf']);
  refusals = 3;
  remove(folder.file('export.edf'));
  expect(readdirSync(folder.path)).toEqual([]);
});

test('a lock that lasts is named, and leaves the old file and no scraps', () => {
  using folder = scratchFolder();
  writeFileSync(folder.file('report.pdf'), 'old');
  using _rename = failing('renameSync', 'EBUSY', () => true);
  expect(() => writeAtomically(folder.file('report.pdf'), 'new')).toThrow(/another program has it open/);
  expect(readdirSync(folder.path)).toEqual(['report.pdf']);
  expect(readFileSync(folder.file('report.pdf'), 'utf8')).toBe('old');
});

test('on a slow disk, small reads are gathered into few and give the same bytes', () => {
  using folder = scratchFolder();
  const bytes = Uint8Array.from({ length: 600_000 }, (_, place) => place % 251);
  writeFileSync(folder.file('a.edf'), bytes);
  let reads = 0;
  const slowly = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2) === 'ok';
  using _open = failing('openSync', '', slowly);
  using _read = failing('readSync', '', () => ++reads && slowly());
  withFile(folder.file('a.edf'), (source) => {
    for (let place = 0; place < bytes.length; place += 9999)
      expect(readBytes(source, place, 300)).toEqual(bytes.slice(place, place + 300));
  });
  expect(reads).toBeLessThan(6);
});

test("an earlier version's old scraps go when their folder is next written to, and one in use stays", () => {
  using folder = scratchFolder();
  const [old, fresh] = ['.interictal-Ab3dE9', `.interictal-${crypto.randomUUID()}.part`];
  mkdirSync(folder.file(old));
  utimesSync(folder.file(old), 0, 0);
  writeFileSync(folder.file(fresh), '');
  writeAtomically(folder.file('report.pdf'), '');
  expect(readdirSync(folder.path).sort()).toEqual([fresh, 'report.pdf']);
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGKILL'])(
  'a backup that is ended by %s leaves no copy of the database, at once or by the next start',
  async (signal) => {
    using folder = scratchFolder();
    const library = new Library(folder.file('library'));
    writeSmallRecording(folder.file('share', 'a.edf'));
    new RecordingFiles(library).link(describeFile(folder.file('share', 'a.edf')));
    library.close();
    // The backup then stands still at its first look at the recording.
    writeFileSync(folder.file('share.silent'), '');
    const words = [
      'backup',
      '--with-recordings',
      '--out',
      folder.file('out', 'backup'),
      '--data-dir',
      library.folder,
    ];
    const child = spawn(process.execPath, [LAUNCHER, ...words], { env: onShare(folder.file('share')) });
    const exit = once(child, 'exit');
    const scraps = () =>
      existsSync(folder.file('out')) ? readdirSync(folder.file('out'), { recursive: true }) : [];
    await vi
      .waitFor(() => expect(scraps().join()).toMatch(/studies\.sqlite-wal/), 20_000)
      .finally(() => child.kill(signal));
    expect(await exit).toEqual([null, signal]);
    if (signal === 'SIGKILL') cliJson('studies', '--data-dir', library.folder);
    expect(scraps()).toEqual([]);
  },
);
