/**
 * The one file format of bundles and backups: a tar of `interictal.json`, the database, the other files under
 * numbers, and last `contents.json`, which says where each belongs and holds its SHA-256.
 */
import { createHash, type Hash } from 'node:crypto';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { type ByteSource, fileError, readBytes } from '../../../core/formats/bytes.ts';
import { type ArchiveLabel, archiveLabel } from '../../../shared/api/library.ts';
import { writeAllAtomically, writeAtomically } from '../files/atomic.ts';
import { openFile, withFile } from '../files/file-source.ts';
import { ATLAS_FOLDER, DATABASE_FILE, STUDIES_FOLDER } from '../studies/library-folder.ts';
import { tarEnd, tarEntries, type TarEntry, tarFile } from './tar.ts';

/** Raised when an older program could no longer read an archive whole. The database inside has its own version. */
const FORMAT_VERSION = 2;

const LABEL_ENTRY = 'interictal.json';
const CONTENTS_ENTRY = 'contents.json';
const LARGEST_JSON_BYTES = 256 * 1024 * 1024;
const CHUNK_BYTES = 4 * 1024 * 1024;

/** One step of a path, which can never lead out of its folder. */
const step = z
  .string()
  .regex(/^(?!\.\.?$)[^/\\]+$/)
  .refine((name) => !name.includes('\0'));

const carriedFile = z.object({
  /** Its path on the computer that made the archive. */
  original: z.string(),
  /** Its path under the library's folder of studies or of the atlas, starting with its study's id or the atlas's name. */
  place: z.array(step).min(2),
});
export type CarriedFile = z.output<typeof carriedFile> & {
  /** Where it is read from, if the archive is not to tell. */
  from?: string;
};

const contents = z.object({
  /** The folder of studies on the computer that made the archive. */
  studiesFolder: z.string(),
  files: z.array(carriedFile),
  atlas: z.array(carriedFile).default([]),
  sha256: z.record(z.string(), z.string()),
});
export interface Contents {
  studiesFolder: string;
  files: CarriedFile[];
  /** Only a backup has it. */
  atlas: CarriedFile[];
}

/** The oldest version that can hold these contents. Version 1 has no atlas. */
export function formatVersionOf({ atlas }: Contents): number {
  return atlas.length > 0 ? FORMAT_VERSION : 1;
}

/** Every file but the database, with its name in the archive and its place in a library. */
function entriesOf({ files, atlas }: Contents): (CarriedFile & { name: string })[] {
  return [
    ...files.map((file, index) => ({
      ...file,
      name: `files/${index}`,
      place: [STUDIES_FOLDER, ...file.place],
    })),
    ...atlas.map((file, index) => ({
      ...file,
      name: `atlas/${index}`,
      place: [ATLAS_FOLDER, ...file.place],
    })),
  ];
}

/** `advance` hears of the bytes as they pass. */
function* chunksOf(
  source: ByteSource,
  { position, size }: Omit<TarEntry, 'name'>,
  hash: Hash,
  advance: (bytes: number) => void,
): Generator<Uint8Array> {
  // Each chunk is written before the next is read, so one buffer serves them all.
  const buffer = new Uint8Array(Math.min(size, CHUNK_BYTES));
  for (let done = 0; done < size; done += CHUNK_BYTES) {
    const chunk = buffer.subarray(0, size - done);
    source.readInto(chunk, position + done);
    hash.update(chunk);
    advance(chunk.length);
    yield chunk;
  }
}

function jsonFile(name: string, value: object): Iterable<Uint8Array> {
  const bytes = Buffer.from(JSON.stringify(value, null, 2));
  return tarFile(name, bytes.length, [bytes]);
}

export function writeArchive(
  path: string,
  archive: Contents & { label: ArchiveLabel; databasePath: string },
  progress: (share: number) => void,
): void {
  const { label, databasePath, studiesFolder, files, atlas } = archive;
  const parts = [
    [DATABASE_FILE, databasePath],
    ...entriesOf(archive).map(({ name, original, from = original }) => [name, from]),
  ];
  const total = parts.reduce((bytes, [, original]) => bytes + withFile(original, ({ size }) => size), 0);
  let done = 0;
  function* blocks(): Generator<Uint8Array> {
    const sha256: Record<string, string> = {};
    yield* jsonFile(LABEL_ENTRY, label);
    for (const [name, original] of parts) {
      const [source, hash] = [openFile(original), createHash('sha256')];
      try {
        const chunks = chunksOf(source, { position: 0, size: source.size }, hash, (bytes) =>
          progress((done += bytes) / total),
        );
        yield* tarFile(name, source.size, chunks);
      } finally {
        source.close();
      }
      sha256[name] = hash.digest('hex');
    }
    yield* jsonFile(CONTENTS_ENTRY, {
      studiesFolder,
      files: files.map(({ original, place }) => ({ original, place })),
      atlas,
      sha256,
    });
    yield tarEnd();
  }
  writeAllAtomically([{ path, content: blocks(), isPrivate: true }]);
}

function jsonIn(source: ByteSource, entry: TarEntry | undefined): unknown {
  if (!entry || entry.size > LARGEST_JSON_BYTES) return undefined;
  try {
    return JSON.parse(new TextDecoder().decode(readBytes(source, entry.position, entry.size)));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function damaged(source: ByteSource): Error {
  return fileError(
    source,
    'the file is damaged or was cut short. Copy it again from where it came. Nothing was changed.',
  );
}

function labelEntry(source: ByteSource): TarEntry | undefined {
  const [first] = tarEntries(source);
  return first?.name === LABEL_ENTRY ? first : undefined;
}

export function isArchive(path: string): boolean {
  return withFile(path, labelEntry) !== undefined;
}

export function readLabel(path: string): ArchiveLabel {
  return withFile(path, (source) => {
    const entry = labelEntry(source);
    if (!entry) throw fileError(source, 'this is not an Interictal study bundle or backup.');
    const json = jsonIn(source, entry) as Partial<ArchiveLabel> | undefined;
    if (Number(json?.formatVersion) > FORMAT_VERSION) throw tooNew(source);
    const label = archiveLabel.safeParse(json);
    if (!label.success) throw damaged(source);
    return label.data;
  });
}

const OTHER_KIND = {
  bundle: 'this is a backup of a whole library, not one study. Use Restore for it.',
  backup: 'this is one study, not a backup of a library. Use Import for it.',
};

/** The archive's label, when it is of the kind wanted. */
export function labelOf(path: string, kind: ArchiveLabel['kind']): ArchiveLabel {
  const label = readLabel(path);
  if (label.kind !== kind) throw fileError({ name: basename(path) }, OTHER_KIND[kind]);
  return label;
}

export function tooNew(file: { name: string }): Error {
  return fileError(file, 'it was made by a newer Interictal. Update the program to open it.');
}

/** Lays an archive out in `folder` as a library is laid out, checking every byte. */
export function unpackArchive(path: string, folder: string, progress: (share: number) => void): Contents {
  return withFile(path, (source) => {
    const entries = new Map(tarEntries(source).map((entry) => [entry.name, entry]));
    const listed = contents.safeParse(jsonIn(source, entries.get(CONTENTS_ENTRY)));
    if (!listed.success) throw damaged(source);
    let done = 0;
    const unpack = (name: string, place: string[]): void => {
      const [entry, hash] = [entries.get(name), createHash('sha256')];
      if (!entry) throw damaged(source);
      writeAtomically(
        join(folder, ...place),
        chunksOf(source, entry, hash, (bytes) => progress((done += bytes) / source.size)),
      );
      if (hash.digest('hex') !== listed.data.sha256[name]) throw damaged(source);
    };
    unpack(DATABASE_FILE, [DATABASE_FILE]);
    for (const { name, place } of entriesOf(listed.data)) unpack(name, place);
    return listed.data;
  });
}
