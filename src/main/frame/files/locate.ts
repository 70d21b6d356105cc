/** Tells a recording's format by its content, and finds the other files of a BrainVision set. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, parse, win32 } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { type BrainVisionHeader, readBrainVisionHeader } from '../../../core/formats/brainvision/header.ts';
import { brainVisionKind } from '../../../core/formats/brainvision/sections.ts';
import { type ByteSource, fileError, readBytes } from '../../../core/formats/bytes.ts';
import { looksLikeEdf } from '../../../core/formats/edf/header.ts';
import { BLOCK_BYTES } from '../../../core/formats/edf/layout.ts';
import { withFile } from './file-source.ts';

export type Located =
  | { format: 'edf'; path: string }
  | { format: 'brainvision'; path: string; header: BrainVisionHeader; dataPath: string; markerPath?: string };

const DATA_EXTENSIONS = ['.eeg', '.dat', '.seg', '.avg'];
const HEADER_EXTENSIONS = ['.vhdr'];

export function contentOf(source: ByteSource): 'edf' | 'header' | 'markers' | null {
  return brainVisionKind(source) ?? (looksLikeEdf(readBytes(source, 0, BLOCK_BYTES)) ? 'edf' : null);
}

function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}

/** Sets made on Windows name their files in any letter case, and macOS stores accents in another form. */
function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function sibling(path: string, name: string): string | undefined {
  const exact = join(dirname(path), name);
  if (isFile(exact)) return exact;
  const match = namesBeside(path).find((other) => folded(other) === folded(name));
  return match && join(dirname(path), match);
}

function namesake(path: string, extensions: readonly string[]): string | undefined {
  return extensions.map((extension) => sibling(path, parse(path).name + extension)).find(Boolean);
}

/** The file that the header names or, if the set was renamed, the one with the header's own base name. */
function companion(
  path: string,
  stated: string | undefined,
  extensions: string[],
  warnings: string[],
): string | undefined {
  const name = win32.basename(stated ?? '').replace('$b', () => parse(path).name);
  const named = name ? sibling(path, name) : undefined;
  if (named) return named;
  const found = namesake(path, [...(extname(name) ? [extname(name)] : []), ...extensions]);
  if (found && name)
    warnings.push(`The header names ${name}, which is missing, so ${basename(found)} is used instead.`);
  return found;
}

function brainVisionSet(path: string): Located & { format: 'brainvision' } {
  const header = withFile(path, readBrainVisionHeader);
  const dataPath = companion(path, header.dataFile, DATA_EXTENSIONS, header.warnings);
  if (!dataPath) {
    throw fileError(
      header,
      `its data file, ${header.dataFile || `${parse(path).name}.eeg`}, is not in the same folder.`,
    );
  }
  const markerPath = companion(path, header.markerFile, ['.vmrk'], header.warnings);
  if (!markerPath && header.markerFile) {
    header.warnings.push(
      `The marker file ${header.markerFile} is missing, so there are no markers and no start time.`,
    );
  }
  return { format: 'brainvision', path, header, dataPath, markerPath };
}

/** The header of a data or marker file: its namesake, or else one in the same folder that names it. */
export function headerBeside(path: string): string | undefined {
  const namesIt = (headerPath: string): boolean => {
    try {
      const { dataFile, markerFile } = withFile(headerPath, readBrainVisionHeader);
      return [dataFile, markerFile].some((name) => name && folded(name) === folded(basename(path)));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return (
    namesake(path, HEADER_EXTENSIONS) ??
    namesBeside(path)
      .filter((name) => HEADER_EXTENSIONS.includes(extname(name).toLowerCase()))
      .map((name) => join(dirname(path), name))
      .find(namesIt)
  );
}

export function locate(path: string): Located {
  const { content, size } = withFile(path, (source) => ({ content: contentOf(source), size: source.size }));
  if (content === 'header') return brainVisionSet(path);
  const isPart = content === 'markers' || [...DATA_EXTENSIONS, '.vmrk'].includes(extname(path).toLowerCase());
  const headerPath = isPart ? headerBeside(path) : undefined;
  if (headerPath) return brainVisionSet(headerPath);
  if (content === 'edf') return { format: 'edf', path };

  const file = { name: basename(path) };
  if (size === 0) throw fileError(file, 'the file is empty.');
  if (isPart) {
    throw fileError(
      file,
      `there is no BrainVision header (${parse(path).name}.vhdr) beside it. A file from another system must first be exported as EDF.`,
    );
  }
  throw fileError(
    file,
    'this is not an EEG recording that Interictal can read. It reads EDF, BDF and BrainVision files.',
  );
}

/** Every file that the recording at `path` is made of, the header first. */
export function filesOf(path: string): string[] {
  const found = locate(path);
  return found.format === 'edf'
    ? [path]
    : [found.path, found.dataPath, ...(found.markerPath ? [found.markerPath] : [])];
}
