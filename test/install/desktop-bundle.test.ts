/** Runs electron-builder on the real settings. A stand-in takes the place of Electron's binary, so nothing is downloaded. */
import { cpSync, globSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'electron-builder';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/data.ts';
import { expectWorkingProduct } from './installed.ts';

/** Electron's binary holds this marker, a version, a count, and then a 0 or 1 for each fuse. */
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';

const folder = scratchFolder();
const bundle = (...parts: string[]) => folder.file('dist', 'linux-unpacked', ...parts);
let packaged: Map<string, { unpacked?: boolean }>;

/** An archive starts with its file tree as JSON. */
function filesIn(archive: Buffer) {
  const flatten = ({ files }, prefix = '') =>
    Object.entries(files).flatMap(([name, entry]) =>
      entry.files ? flatten(entry, `${prefix}${name}/`) : [[prefix + name, entry]],
    );
  return new Map(flatten(JSON.parse(archive.toString('utf8', 16, 16 + archive.readUInt32LE(12)))));
}

afterAll(() => folder[Symbol.dispose]());

describe.skipIf(process.platform === 'win32')('the Linux desktop bundle', () => {
  beforeAll(async () => {
    mkdirSync(folder.file('electron', 'resources'), { recursive: true });
    writeFileSync(folder.file('electron', 'electron'), `${FUSE_MARKER}10110001`);
    const config = {
      extends: 'build/electron-builder.yml',
      electronDist: folder.file('electron'),
      directories: { output: folder.file('dist') },
    };
    await build({ projectDir: ROOT, config, linux: ['dir:x64'], publish: 'never' });
    packaged = filesIn(readFileSync(bundle('resources', 'app.asar')));
  });

  test('holds the workers, the kernels, the fonts and SQLite, outside the archive', () => {
    const kernels = readdirSync(join(ROOT, 'src/core/kernels/assembly'))
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `out/kernels/${name.replace(/\.ts$/, '.wasm')}`);
    const needed = [
      ...kernels,
      'package.json',
      'out/main/worker.js',
      'out/main/vendors.js',
      'out/main/workbook.js',
      'resources/starter-reference.json',
      'node_modules/@niivue/dcm2niix/dist/dcm2niix.jpeg.wasm',
      'node_modules/piscina/dist/worker.js',
      'node_modules/pdfmake/fonts/Roboto/Roboto-Regular.ttf',
      `node_modules/better-sqlite3/prebuilds/${process.platform}-${process.arch}.node`,
    ];
    expect(needed.filter((path) => !packaged.get(path)?.unpacked)).toEqual([]);
  });

  test("holds all of the window's files, inside the archive", () => {
    const built = globSync('out/{preload,renderer}/**/*.*', { cwd: ROOT });
    expect(built.some((path) => path.endsWith('.woff2'))).toBe(true);
    expect(built.filter((path) => !packaged.has(path) || packaged.get(path)!.unpacked)).toEqual([]);
  });

  test('holds nothing for development or for another system', () => {
    const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
    const nameIn = (path: string) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    const forUsers = new Set(
      Object.keys(packages)
        .filter((path) => !packages[path].dev)
        .map(nameIn),
    );
    const unwanted =
      /^(src|test|docs|scripts|build|bin)\/|\.(ts|tsx|map|c|cpp|h)$|node_modules\/(node|electron)\/|prebuilds\/(?!linux-|darwin-)/;
    expect(
      [...packaged.keys()].filter((path) => unwanted.test(path) || !forUsers.has(nameIn(path))).slice(0, 20),
    ).toEqual([]);
  });

  test('has its fuses set', () => {
    // In order: run as Node, cookie encryption, NODE_OPTIONS, --inspect, archive integrity, archive only, V8 snapshot, file: privileges.
    expect(readFileSync(bundle('interictal'), 'latin1')).toBe(`${FUSE_MARKER}00001100`);
  });

  test('runs the analyses and the window from its own files alone, under Node', async () => {
    const unpacked = bundle('resources', 'app.asar.unpacked');
    // Plain Node cannot read the archive, so the window's files are put where it can.
    for (const path of [...packaged.keys()].filter((name) => name.startsWith('out/renderer/'))) {
      mkdirSync(dirname(join(unpacked, path)), { recursive: true });
      cpSync(join(ROOT, path), join(unpacked, path));
    }
    await expectWorkingProduct([process.execPath, join(unpacked, 'out/main/cli.js')], folder);
  });
});
