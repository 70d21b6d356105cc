/** Finds the DICOM series in a folder from a scanner or a CD, whatever its files are called and however deep. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { JobContext } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import { isDicom, readDicomHeader } from '../../../core/formats/dicom/header.ts';
import { type DicomFile, type DicomSeries, seriesOf } from '../../../core/formats/dicom/series.ts';
import { counted, grouped } from '../../../core/wording.ts';
import { explainFileError } from '../files/file-errors.ts';
import { withFile } from '../files/file-source.ts';
import { imagesInFolder, isFolder, isImageName } from '../files/image-files.ts';

/** Ten long runs with a file for every slice. A folder with more is an archive or a whole disk. */
const MOST_FILES = 500_000;
const PROGRESS_EVERY = 100;

/** A DICOM file, or a folder that has no NIfTI or Analyze images of its own and so may hold some. */
export function mayHoldDicom(path: string): boolean {
  if (isFolder(path)) return imagesInFolder(path).length === 0;
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  return isFile && !isImageName(path) && withFile(path, isDicom);
}

/** What cannot be read is passed to `skip`, so that one bad sector does not hide the other series. */
function filesUnder(root: string, skip: (error: unknown) => void): string[] {
  const [folders, files] = [[root], [] as string[]];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.name.startsWith('.')) continue;
        const path = join(folder, entry.name);
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) files.push(path);
      }
    } catch (error) {
      if (folder === root) throw explainFileError(error, 'read', root);
      skip(explainFileError(error, 'read', folder));
    }
    if (files.length > MOST_FILES)
      throw new InputError(
        `${root} holds over ${grouped(MOST_FILES)} files. Choose the folder of one examination.`,
      );
  }
  return files.sort();
}

/** A file stands for itself, but a CD's index for its folder. */
export function findSeries(path: string, context: JobContext): { series: DicomSeries[]; warnings: string[] } {
  const skipped: string[] = [];
  const skip = (error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    skipped.push(error.message);
  };
  const root = /^DICOMDIR$/i.test(basename(path)) && !isFolder(path) ? dirname(path) : path;
  const paths = statSync(root, { throwIfNoEntry: false })?.isFile() ? [root] : filesUnder(root, skip);
  const files: DicomFile[] = [];
  paths.forEach((file, index) => {
    if (index % PROGRESS_EVERY === 0) context.progress(index / paths.length, 'Sorting the files into series');
    try {
      const header = withFile(file, readDicomHeader);
      if (header) files.push({ ...header, path: file, name: basename(file) });
    } catch (error) {
      skip(error);
    }
  });
  const more = skipped.length > 1 ? ` ${counted(skipped.length - 1, 'more file')} could not be read.` : '';
  const warnings = skipped.length > 0 ? [skipped[0] + more] : [];
  if (files.length === 0)
    throw new InputError(
      [`${path} holds no DICOM, NIfTI or Analyze images that can be used.`, ...warnings].join(' '),
    );
  return { series: seriesOf(files), warnings };
}
