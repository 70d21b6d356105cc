/** The files of Nihon Kohden, Persyst, EGI, Curry and EEGLAB recordings. Reach them through `vendors()`. */
import { basename, dirname, join, parse } from 'node:path';
import { readCurry } from '../../../core/formats/curry/reader.ts';
import { type Inflate, textOf } from '../../../core/formats/mat-file.ts';
import { readEeglab, readSet } from '../../../core/formats/eeglab/reader.ts';
import { readMff, SIGNAL_FILE } from '../../../core/formats/egi/mff.ts';
import { readSimpleBinary } from '../../../core/formats/egi/simple-binary.ts';
import { rootOf } from '../../../core/formats/xml.ts';
import { setting } from '../../../core/formats/ini.ts';
import { readNihonKohden } from '../../../core/formats/nihon-kohden/reader.ts';
import { readLay } from '../../../core/formats/persyst/lay.ts';
import { readPersyst, refuseOtherFileType } from '../../../core/formats/persyst/reader.ts';
import { curryFile, type FileSet, missingData } from './file-sets.ts';
import { withFile } from './file-source.ts';
import { companion, endingOf, fileIn, kindOfPath, namesake, namesIn } from './siblings.ts';

export function simpleBinarySet(path: string): FileSet {
  return { path, identifying: [path], others: [], read: (open) => readSimpleBinary(open.data(path)) };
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
          return source && rootOf({ ...source, name: `${basename(path)}/${source.name}` });
        },
        open: (name) => ({ ...open.data(join(path, name)), name: `${basename(path)}/${name}` }),
      }),
  };
}
