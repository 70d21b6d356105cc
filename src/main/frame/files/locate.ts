/** Tells a recording's format by its content, from any one of its files. */
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { readBrainVisionHeader } from '../../../core/formats/brainvision/header.ts';
import { brainVisionKind } from '../../../core/formats/brainvision/sections.ts';
import { type ByteSource, fileError, latin1At, readBytes } from '../../../core/formats/bytes.ts';
import { looksLikeEdf } from '../../../core/formats/edf/header.ts';
import { BLOCK_BYTES } from '../../../core/formats/edf/layout.ts';
import { foreignAdvice, SIGNATURES } from '../../../core/formats/signatures.ts';
import { decodeText } from '../../../core/formats/text.ts';
import {
  BRAINVISION_DATA,
  BRAINVISION_MARKERS,
  brainVisionSet,
  curryFile,
  edfSet,
  type FileSet,
  isMffFolder,
} from './file-sets.ts';
import { withFile } from './file-source.ts';
import { endingOf, folded, kindOfPath, namesake, namesIn } from './siblings.ts';
import { vendors } from './vendors.ts';

type Content = 'edf' | 'header' | 'markers' | 'persyst' | 'nihon kohden' | 'egi' | 'matlab';

const HEADER_ENDINGS = ['.vhdr', '.ahdr'];
const CURRY_PARAMETERS = ['.dpo', '.dpa', '.dap'];
const CURRY_NOTES = [...CURRY_PARAMETERS, '.rs3', '.cef', '.ceo'];
/** Some writers put long sections of their own above [FileInfo]. */
const LAY_SNIFF_BYTES = 8192;
const SIGNATURE_BYTES = 32;

export function formatByContent(source: ByteSource): Content | null {
  const head = latin1At(source, 0, SIGNATURE_BYTES);
  if (SIGNATURES.nihonKohden.test(head)) return 'nihon kohden';
  if (SIGNATURES.matlab.test(head)) return 'matlab';
  if (foreignAdvice('', head)) return null;
  const kind = brainVisionKind(source) ?? (looksLikeEdf(readBytes(source, 0, BLOCK_BYTES)) ? 'edf' : null);
  if (kind) return kind;
  if (
    endingOf(source.name) === '.lay' ||
    SIGNATURES.lay.test(decodeText(readBytes(source, 0, LAY_SNIFF_BYTES)).text)
  )
    return 'persyst';
  return SIGNATURES.simpleBinary.test(head) ? 'egi' : null;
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
    namesake(path, HEADER_ENDINGS) ??
    namesIn(dirname(path))
      .filter((name) => HEADER_ENDINGS.includes(endingOf(name)))
      .map((name) => join(dirname(path), name))
      .find(namesIt)
  );
}

/** For a file of bare samples or notes, whose format only the files beside it show. */
function setAround(path: string): FileSet | undefined {
  const ending = endingOf(path);
  if (['.bin', '.xml'].includes(ending) && isMffFolder(dirname(path))) return vendors().mffSet(dirname(path));
  if (ending === '.21e') return vendors().nihonKohdenSet(path);
  const header =
    ending === '.fdt' ? namesake(path, ['.set']) : ending === '.dat' ? namesake(path, ['.lay']) : undefined;
  if (header) return locate(header);
  const data = CURRY_NOTES.includes(ending)
    ? namesake(path, ['', '.cdt', '.dat'])
    : ['.cdt', '.dat'].includes(ending) && path;
  const parameters =
    data && curryFile(data, endingOf(data) === '.cdt' ? CURRY_PARAMETERS : CURRY_PARAMETERS.toReversed());
  return data && parameters ? vendors().currySet(data, parameters) : undefined;
}

/** The recording that a file or folder belongs to; undefined when it is part of none that Interictal reads. */
export function recognise(path: string): FileSet | undefined {
  if (kindOfPath(path) === 'folder') return isMffFolder(path) ? vendors().mffSet(path) : undefined;
  const content = withFile(path, formatByContent);
  if (content === 'header') return brainVisionSet(path);
  if (content === 'nihon kohden') return vendors().nihonKohdenSet(path);
  if (content === 'persyst') return vendors().persystSet(path);
  if (content === 'matlab') return vendors().eeglabSet(path);
  const isPart =
    content === 'markers' || [...BRAINVISION_DATA, ...BRAINVISION_MARKERS].includes(endingOf(path));
  const header = isPart ? headerBeside(path) : undefined;
  if (header) return brainVisionSet(header);
  return (
    setAround(path) ??
    (content === 'edf' ? edfSet(path) : content === 'egi' ? vendors().simpleBinarySet(path) : undefined)
  );
}

/** Names another system's recording by its content or ending, or by those of the files in it or beside it. */
export function foreignAdviceFor(path: string): string | null {
  const among = (names: string[]): string | null =>
    names.map((name) => foreignAdvice(name)).find(Boolean) ?? null;
  if (kindOfPath(path) === 'folder')
    return among(namesIn(path).filter((name) => /\.(erd|stc|sdy)$/i.test(name)));
  const own = withFile(path, (source) => foreignAdvice(source.name, latin1At(source, 0, SIGNATURE_BYTES)));
  if (own || endingOf(path) !== '.eeg') return own;
  return among(
    namesIn(dirname(path)).filter((name) => folded(parse(name).name) === folded(parse(path).name)),
  );
}

function whyUnread(path: string): string {
  const [ending, { name }] = [endingOf(path), parse(path)];
  if (kindOfPath(path) === 'folder')
    return ending === '.mff'
      ? 'this EGI folder lacks its info.xml or its signal1.bin.'
      : 'it is a folder, and not a recording.';
  if (withFile(path, ({ size }) => size) === 0) return 'the file is empty.';
  if (ending === '.cdt')
    return `its Curry parameter file (${name}.cdt.dpa or .dpo) is not in the same folder.`;
  if (CURRY_NOTES.includes(ending)) return 'its Curry data or parameter file is not in the same folder.';
  if (ending === '.fdt') return `its EEGLAB set, ${name}.set, is not in the same folder.`;
  if ([...BRAINVISION_DATA, ...BRAINVISION_MARKERS].includes(ending)) {
    const others = {
      '.dat': `, and no Persyst (${name}.lay) or Curry (${name}.dap) one`,
      '.eeg': '. Natus, Nicolet and Compumedics use this ending too',
    }[ending];
    return `there is no BrainVision header (${name}.vhdr) beside it${others ?? ''}. A file from another system must first be exported as EDF.`;
  }
  return 'this is not an EEG recording that Interictal can read. It reads EDF, BDF, BrainVision, Nihon Kohden, Persyst, EGI, Curry and EEGLAB files.';
}

export function locate(path: string): FileSet {
  const found = recognise(path);
  if (found) return found;
  throw fileError({ name: basename(path) }, foreignAdviceFor(path) ?? whyUnread(path));
}

export function filesIn({ identifying, others }: FileSet): string[] {
  return [...identifying, ...others.filter((other) => other !== undefined)];
}

/** Every file that the recording at `path` is made of. */
export function filesOf(path: string): string[] {
  return filesIn(locate(path));
}
