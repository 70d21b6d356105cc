/** For each format, the files that make up one recording and how they are read. */
import { createRequire } from 'node:module';
import { basename, dirname, join, parse } from 'node:path';
import { readBrainVisionHeader } from '../../../core/formats/brainvision/header.ts';
import { readBrainVision } from '../../../core/formats/brainvision/reader.ts';
import { type ByteSource, fileError } from '../../../core/formats/bytes.ts';
import { readCurry } from '../../../core/formats/curry/reader.ts';
import { readEdf } from '../../../core/formats/edf/reader.ts';
import { type Inflate, textOf } from '../../../core/formats/eeglab/mat-file.ts';
import { readEeglab, readSet } from '../../../core/formats/eeglab/reader.ts';
import { readMff, SIGNAL_FILE } from '../../../core/formats/egi/mff.ts';
import { readSimpleBinary } from '../../../core/formats/egi/simple-binary.ts';
import type { XmlNode } from '../../../core/formats/egi/xml.ts';
import { setting } from '../../../core/formats/ini.ts';
import { readNihonKohden } from '../../../core/formats/nihon-kohden/reader.ts';
import { readLay } from '../../../core/formats/persyst/lay.ts';
import { readPersyst, refuseOtherFileType } from '../../../core/formats/persyst/reader.ts';
import type { StoredRecording } from '../../../core/formats/stored.ts';
import { wholeText } from '../../../core/formats/text.ts';
import { unpackedPath } from '../installation.ts';
import { withFile } from './file-source.ts';
import { companion, endingOf, fileIn, kindOfPath, namesake, namesIn } from './siblings.ts';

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

function missingData(header: string, name: string): Error {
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

export function simpleBinarySet(path: string): FileSet {
  return { path, identifying: [path], others: [], read: (open) => readSimpleBinary(open.data(path)) };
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

/** From any file of the set, since all start with the same signature. */
export function nihonKohdenSet(given: string): FileSet {
  const isNotes = ['.pnt', '.log', '.21e', '.cn2', '.cn3', '.cmt', '.evt'].includes(endingOf(given));
  const path = isNotes ? namesake(given, ['.EEG']) : given;
  if (!path) throw missingData(given, `${parse(given).name}.EEG`);
  const [names, patient, log] = ['.21E', '.PNT', '.LOG'].map((ending) => namesake(path, [ending]));
  return {
    path,
    identifying: [path],
    others: [names, patient, log],
    read: (open, codePage) =>
      readNihonKohden(
        {
          data: open.data(path),
          names: open.notes(names),
          patient: open.notes(patient),
          log: open.notes(log),
        },
        codePage,
      ),
  };
}

/** Persyst rewrites the .lay file with every comment, so only the samples identify the recording. */
export function persystSet(path: string): FileSet {
  const lay = withFile(path, readLay);
  refuseOtherFileType(lay);
  const [stated, warnings] = [setting(lay.sections, 'fileinfo', 'File'), []];
  const data = companion(path, stated, ['.dat'], warnings);
  if (!data) throw missingData(path, stated || `${parse(path).name}.dat`);
  return {
    path,
    identifying: [data],
    others: [path],
    read: (open, codePage) =>
      readPersyst(codePage ? readLay(open.notes(path), codePage) : lay, open.data(data), [...warnings]),
  };
}

/** Curry adds its endings to the data file's whole name, or from version 7 backwards puts them in place of its own. */
export function curryFile(data: string, endings: readonly string[]): string | undefined {
  return namesake(data, endings, basename(data)) ?? namesake(data, endings);
}

export function currySet(path: string, parameters: string): FileSet {
  const [sensors, events] = [['.rs3'], ['.ceo', '.cef']].map((endings) => curryFile(path, endings));
  const ownSensors = endingOf(parameters) === '.dap' ? sensors : undefined;
  return {
    path,
    identifying: [path],
    others: [parameters, ownSensors, events],
    read: (open, codePage) =>
      readCurry(
        {
          data: open.data(path),
          parameters: open.notes(parameters),
          sensors: open.notes(ownSensors),
          events: open.notes(events),
        },
        codePage,
      ),
  };
}

const inflate: Inflate = (packed, maxOutputLength) => {
  const { inflateSync, constants } = process.getBuiltinModule('node:zlib');
  try {
    return inflateSync(packed, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return null;
  }
};

/** As in EEGLAB, the .fdt file with the set's own name goes before the one that the set names. */
export function eeglabSet(path: string): FileSet {
  const named = (): string | undefined => {
    if (!namesIn(dirname(path)).some((name) => endingOf(name) === '.fdt')) return undefined;
    const data = withFile(path, (source) => {
      const array = readSet(source, inflate).field('data');
      return array?.kind === 'text' ? textOf(array) : '';
    });
    return data ? companion(path, data, [], []) : undefined;
  };
  const data = namesake(path, ['.fdt']) ?? named();
  return {
    path,
    identifying: data ? [path, data] : [path],
    others: [],
    read: (open) =>
      readEeglab(readSet(open.data(path), inflate), (stated) => {
        if (!data) throw missingData(path, stated);
        return open.data(data);
      }),
  };
}

/** The parser is a bundle of its own, so that no other format waits for it to load. */
function parseXml(source: ByteSource): XmlNode {
  const { rootOf } = createRequire(import.meta.url)(unpackedPath('out', 'main', 'xml.js')) as {
    rootOf(text: string): XmlNode | null;
  };
  const root = rootOf(wholeText(source));
  if (root === null) throw fileError(source, 'the file is damaged or cut short: it is not valid XML.');
  return root;
}

/** By its content, since a copy in a bundle has another name. */
export function isMffFolder(folder: string): boolean {
  return ['info.xml', 'signal1.bin'].every((name) => fileIn(folder, name));
}

export function mffSet(path: string): FileSet {
  const names = namesIn(path)
    .filter((name) => !name.startsWith('.') && kindOfPath(join(path, name)) === 'file')
    .sort();
  const pathsOf = (pattern: RegExp): string[] =>
    names.filter((name) => pattern.test(name)).map((name) => join(path, name));
  return {
    path,
    identifying: pathsOf(SIGNAL_FILE),
    // Video stays behind.
    others: pathsOf(/\.xml$/i),
    read: (open) =>
      readMff({
        name: basename(path),
        names,
        xml(name) {
          const source = open.notes(fileIn(path, name));
          return source && parseXml({ ...source, name: `${basename(path)}/${source.name}` });
        },
        open: (name) => ({ ...open.data(join(path, name)), name: `${basename(path)}/${name}` }),
      }),
  };
}
