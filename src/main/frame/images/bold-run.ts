/** A BOLD run as users bring it: a 4D file or one for each echo, or 3D files, perhaps with BIDS sidecars. */
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { combineEchoes, echoWeights, WEIGHING_VOLUMES } from '../../../core/fmri/prepare/echoes.ts';
import { type SliceTimes, timesInOrder } from '../../../core/fmri/prepare/slice-timing.ts';
import { describeShape, type Grid } from '../../../core/space/grid.ts';
import { LONGEST_TR_SECONDS } from '../../../core/formats/nifti/header.ts';
import { LIMITS } from '../../../core/limits.ts';
import {
  distinctImages,
  type ImageFile,
  imagesInFolder,
  isFolder,
  openImage,
  readVolumes,
  sidecarsOf,
} from '../files/image-files.ts';
import { mayHoldDicom } from './dicom-folder.ts';
import { folderSidecars, readSidecars, type Sidecar } from './sidecar.ts';

export interface BoldRun {
  name: string;
  images: ImageFile[];
  /** Set when the images are the run's echoes, and do not follow each other. */
  echoSeconds: number[] | null;
  grid: Grid;
  scans: number;
  /** Null when no file gives one. */
  trSeconds: number | null;
  /** From the sidecar. */
  sliceTimes: SliceTimes | null;
  warnings: string[];
}

const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** BIDS's name for an echo, and that of dcm2niix. The latter may be anything, so it needs an echo time too. */
const BIDS_ECHO = /_echo-[a-z\d]+(?=[_.])/i;
const CONVERTED_ECHO = /_e\d+(?=\.)/;

/** What all the echoes of a run would be called without their numbers; null for a file that is no echo. */
export function nameOfEchoes(path: string): string | null {
  const name = basename(path);
  if (BIDS_ECHO.test(name)) return name.replace(BIDS_ECHO, '');
  const isEcho = CONVERTED_ECHO.test(name) && readSidecars(sidecarsOf(path)).EchoTime;
  return isEcho ? name.replace(CONVERTED_ECHO, '') : null;
}

/** Each folder and each 4D file is a run; the echoes of one make one, and so do 3D files that share a folder. */
export async function groupIntoRuns(paths: readonly string[]): Promise<string[][]> {
  const keyOf = async (path: string, index: number): Promise<string | number> => {
    if (isFolder(path) || mayHoldDicom(path)) return index;
    if ((await openImage(path)).volumes === 1) return resolve(dirname(path));
    const echoes = nameOfEchoes(path);
    return echoes ? resolve(dirname(path), echoes) : index;
  };
  const runs = new Map<string | number, string[]>();
  for (const [index, path] of distinctImages(paths).entries()) {
    const key = await keyOf(path, index);
    runs.set(key, [...(runs.get(key) ?? []), path]);
  }
  return [...runs.values()];
}

export async function openBoldRun(paths: readonly string[]): Promise<BoldRun> {
  const files = paths.flatMap((path) => (isFolder(path) ? imagesInFolder(path) : [path])).sort(naturalOrder);
  const whole = resolve(paths.length > 1 ? dirname(paths[0]) : paths[0]);
  if (files.length === 0) throw new InputError(`${whole} holds no NIfTI or Analyze images.`);
  const phase = files.find((file) => /_part-(phase|real|imag)_/.test(basename(file)));
  if (phase) throw new InputError(`${basename(phase)} is not a magnitude image, which a BOLD run must be.`);
  if (files.length > LIMITS.volumes)
    throw new InputError(`${basename(whole)} has ${files.length} volumes; the limit is ${LIMITS.volumes}.`);
  const images: ImageFile[] = [];
  for (const file of files) images.push(await openImage(file));
  const [first] = images;
  const echoesName = images.length > 1 && first.volumes > 1 ? nameOfEchoes(first.path) : null;
  const name = echoesName ?? basename(whole);
  for (const image of images.slice(1)) {
    const isEcho = echoesName !== null && nameOfEchoes(image.path) === echoesName;
    if (isEcho && image.volumes !== first.volumes) {
      throw new InputError(
        `${first.name} has ${first.volumes} volumes and ${image.name} has ${image.volumes}, though they are echoes of one run.`,
      );
    }
    if (!isEcho && Math.max(first.volumes, image.volumes) > 1) {
      throw new InputError(
        `${basename(whole)} holds ${first.name} and ${image.name}, which are not single volumes of one run. Name the run's file itself.`,
      );
    }
    requireSameShape(first, image);
  }
  const echoes = echoesName === null ? null : echoTimesOf(name, images);
  const warnings = [...first.warnings, ...(echoes ? [echoes.note] : strayImageWarnings(name, images))];
  const sidecars = sidecarsOf(first.path);
  const sidecar = readSidecars(sidecars.length === 0 && isFolder(whole) ? folderSidecars(whole) : sidecars);
  const inMilliseconds = (sidecar.RepetitionTime ?? 0) > LONGEST_TR_SECONDS;
  if (inMilliseconds)
    warnings.push(
      `The sidecar of ${name} gives a TR of ${sidecar.RepetitionTime}, which is read as milliseconds.`,
    );
  const trSeconds = sidecar.RepetitionTime
    ? sidecar.RepetitionTime / (inMilliseconds ? 1000 : 1)
    : first.trSeconds;
  if (trSeconds && first.trSeconds && Math.abs(trSeconds / first.trSeconds - 1) > 1e-3) {
    warnings.push(
      `${name} has a TR of ${first.trSeconds} s in its header and ${trSeconds} s in its sidecar, which is preferred.`,
    );
  }
  return {
    name,
    images,
    echoSeconds: echoes?.seconds ?? null,
    grid: first.grid,
    scans: (echoes ? 1 : images.length) * first.volumes,
    trSeconds,
    sliceTimes: sidecarSliceTimes(sidecar, first),
    warnings,
  };
}

function echoTimesOf(name: string, images: readonly ImageFile[]): { seconds: number[]; note: string } {
  const stated = images.flatMap(({ path }) => readSidecars(sidecarsOf(path)).EchoTime ?? []);
  const note = `The ${images.length} echoes of ${name} are combined into one run`;
  if (new Set(stated).size === images.length) return { seconds: stated, note: `${note}.` };
  return {
    seconds: images.map((_, echo) => echo + 1),
    note: `${note}. Their sidecars do not give each an echo time, so they are taken to be evenly spaced.`,
  };
}

/** A folder that another program has worked in also holds its mean image, or a second copy of every volume. */
function strayImageWarnings(runName: string, images: readonly ImageFile[]): string[] {
  const series = [...Map.groupBy(images, ({ name }) => name.replace(/\d.*/, '')).values()];
  if (series.length === 1) return [];
  const [usual, stray] = series.sort((a, b) => b.length - a.length);
  return [
    `${runName} holds ${stray[0].name} as well as files named like ${usual[0].name}. All are taken as volumes of one run, in order of name: move away any that are not.`,
  ];
}

export function requireSameShape(a: { name: string; grid: Grid }, b: { name: string; grid: Grid }): void {
  if (describeShape(a.grid) === describeShape(b.grid)) return;
  throw new InputError(
    `${a.name} has ${describeShape(a.grid)} voxels and ${b.name} has ${describeShape(b.grid)}: images of different shapes cannot be analysed together.`,
  );
}

function sidecarSliceTimes(
  { SliceTiming, SliceEncodingDirection }: Sidecar,
  image: ImageFile,
): SliceTimes | null {
  if (!SliceTiming) return null;
  const scale = SliceTiming.some((time) => time > LONGEST_TR_SECONDS) ? 1e-3 : 1;
  const seconds = SliceTiming.map((time) => time * scale);
  if (!SliceEncodingDirection) return { axis: image.slices.axis, seconds };
  return {
    axis: 'ijk'.indexOf(SliceEncodingDirection[0]),
    seconds: SliceEncodingDirection.endsWith('-') ? seconds.reverse() : seconds,
  };
}

/** NIfTI's slice codes 1 to 6 are three orders, each upwards and then downwards. */
export function headerSliceTimes(
  { grid, slices: { code, axis, seconds } }: ImageFile,
  trSeconds: number,
): SliceTimes | null {
  const order = (['ascending', 'odd-first', 'even-first'] as const)[(code - 1) >> 1];
  if (!order) return null;
  const count = grid.shape[axis];
  const times = timesInOrder(order, count, seconds > 0 ? Math.min(trSeconds, seconds * count) : trSeconds);
  return { axis, seconds: code % 2 === 0 ? times.reverse() : times };
}

export async function* volumesOf(
  { images, echoSeconds }: BoldRun,
  dropped: number,
): AsyncGenerator<Float32Array> {
  let seen = 0;
  for (const volumes of echoSeconds ? [combinedVolumes(images, echoSeconds)] : images.map(readVolumes)) {
    for await (const volume of volumes) if (++seen > dropped) yield volume;
  }
}

/** The echoes of each volume in turn. */
async function* inStep(images: readonly ImageFile[]): AsyncGenerator<Float32Array[]> {
  const readers = images.map(readVolumes);
  try {
    for (;;) {
      const steps = await Promise.all(readers.map((reader) => reader.next()));
      if (steps[0].done) return;
      yield steps.map(({ value }) => value);
    }
  } finally {
    await Promise.all(readers.map((reader) => reader.return(undefined)));
  }
}

async function* combinedVolumes(
  images: readonly ImageFile[],
  echoSeconds: number[],
): AsyncGenerator<Float32Array> {
  const early: Float32Array[][] = [];
  for await (const echoes of inStep(images)) if (early.push(echoes) === WEIGHING_VOLUMES) break;
  const weights = echoWeights(early, echoSeconds);
  for await (const echoes of inStep(images)) yield combineEchoes(echoes, weights);
}
