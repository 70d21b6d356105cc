/** The files that make up one recording, and how they are read. Other systems' are in `vendor-sets.ts`. */
import { basename, parse } from 'node:path';
import { readBrainVisionHeader } from '../../../core/formats/brainvision/header.ts';
import { readBrainVision } from '../../../core/formats/brainvision/reader.ts';
import { type ByteSource, fileError } from '../../../core/formats/bytes.ts';
import { readEdf } from '../../../core/formats/edf/reader.ts';
import type { StoredRecording } from '../../../core/formats/stored.ts';
import { withFile } from './file-source.ts';
import { companion, fileIn, namesake } from './siblings.ts';

export interface Opener {
  /** A file of samples, which stays open with the recording. */
  data(path: string): ByteSource;
  /** A small file, read when it is needed. */
  notes<Path extends string | undefined>(path: Path): Path extends string ? ByteSource : undefined;
}

export interface FileSet {
  /** What the recording is known by: its header where it has one, or its folder for an .mff. */
  path: string;
  /** The files that hold its samples and say how to read them. Notes that grow as it is reviewed are not among them. */
  identifying: string[];
  /** The rest: markers, logs and the like. */
  others: (string | undefined)[];
  /** `codePage` is for notes that are not Unicode. */
  read(open: Opener, codePage?: string): StoredRecording;
}

export const BRAINVISION_DATA = ['.eeg', '.dat', '.seg', '.avg'];
export const BRAINVISION_MARKERS = ['.vmrk', '.amrk'];

export function missingData(header: string, name: string): Error {
  return fileError({ name: basename(header) }, `its data file, ${name}, is not in the same folder.`);
}

export function edfSet(path: string): FileSet {
  return {
    path,
    identifying: [path],
    others: [],
    read: (open, codePage) => readEdf(open.data(path), codePage),
  };
}

export function brainVisionSet(path: string): FileSet {
  const header = withFile(path, readBrainVisionHeader);
  const data = companion(path, header.dataFile, BRAINVISION_DATA, header.warnings);
  if (!data) throw missingData(path, header.dataFile || `${parse(path).name}.eeg`);
  const markers = companion(path, header.markerFile, BRAINVISION_MARKERS, header.warnings);
  if (!markers && header.markerFile)
    header.warnings.push(
      `The marker file ${header.markerFile} is missing, so there are no markers and no start time.`,
    );
  return {
    path,
    identifying: [path, data],
    others: [markers],
    read: (open, codePage) => readBrainVision(header, open.data(data), open.notes(markers), codePage),
  };
}

/** Curry adds its endings to the data file's whole name, or from version 7 backwards puts them in place of its own. */
export function curryFile(data: string, endings: readonly string[]): string | undefined {
  return namesake(data, endings, basename(data)) ?? namesake(data, endings);
}

/** By its content, since a copy in a bundle has another name. */
export function isMffFolder(folder: string): boolean {
  return ['info.xml', 'signal1.bin'].every((name) => fileIn(folder, name));
}
