/** A BOLD run as users bring it: a 4D file, a folder of 3D ones or a list of them, perhaps with a BIDS sidecar. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { type SliceTimes, timesInOrder } from '../../../core/fmri/prepare/slice-timing.ts';
import { describeShape, type Grid } from '../../../core/space/grid.ts';
import { LONGEST_TR_SECONDS } from '../../../core/formats/nifti/header.ts';
import { decodeText } from '../../../core/formats/text.ts';
import { LIMITS } from '../../../core/limits.ts';
import {
  companion,
  distinctImages,
  type ImageFile,
  imagesInFolder,
  isFolder,
  openImage,
  readVolumes,
} from '../files/image-files.ts';

export interface BoldRun {
  name: string;
  images: ImageFile[];
  grid: Grid;
  scans: number;
  /** Null when no file gives one. */
  trSeconds: number | null;
  /** From the sidecar. */
  sliceTimes: SliceTimes | null;
  warnings: string[];
}

const sidecarSchema = z.object({
  RepetitionTime: z.coerce.number().positive().optional(),
  SliceTiming: z.array(z.number().min(0)).optional(),
  SliceEncodingDirection: z
    .string()
    .regex(/^[ijk]-?$/)
    .optional(),
});
type Sidecar = z.output<typeof sidecarSchema>;

const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Each folder and each 4D file is a run; 3D files that share a folder make one. */
export async function groupIntoRuns(paths: readonly string[]): Promise<string[][]> {
  const runs = new Map<string | number, string[]>();
  for (const [index, path] of distinctImages(paths).entries()) {
    const key = isFolder(path) || (await openImage(path)).volumes > 1 ? index : resolve(dirname(path));
    runs.set(key, [...(runs.get(key) ?? []), path]);
  }
  return [...runs.values()];
}

export async function openBoldRun(paths: readonly string[]): Promise<BoldRun> {
  const files = paths.flatMap((path) => (isFolder(path) ? imagesInFolder(path) : [path])).sort(naturalOrder);
  const whole = resolve(paths.length > 1 ? dirname(paths[0]) : paths[0]);
  const name = basename(whole);
  if (files.length === 0) throw new InputError(`${whole} holds no NIfTI or Analyze images.`);
  if (files.length > LIMITS.volumes)
    throw new InputError(`${name} has ${files.length} volumes; the limit is ${LIMITS.volumes}.`);
  const images: ImageFile[] = [];
  for (const file of files) images.push(await openImage(file));
  const [first] = images;
  for (const image of images.slice(1)) {
    if (Math.max(first.volumes, image.volumes) > 1) {
      throw new InputError(
        `${name} holds ${first.name} and ${image.name}, which are not single volumes of one run. Name the run's file itself.`,
      );
    }
    requireSameShape(first, image);
  }
  const warnings = [...first.warnings, ...strayImageWarnings(name, images)];
  const sidecar = readSidecar(
    companion(first.path, '.json') ?? (isFolder(whole) ? folderSidecar(whole) : undefined),
  );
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
  const scans = images.length * first.volumes;
  return {
    name,
    images,
    grid: first.grid,
    scans,
    trSeconds,
    sliceTimes: sidecarSliceTimes(sidecar, first),
    warnings,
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

function folderSidecar(folder: string): string | undefined {
  const inside = readdirSync(folder).filter((name) => /\.json$/i.test(name));
  return inside.length === 1 ? join(folder, inside[0]) : [`${folder}.json`].find(existsSync);
}

function readSidecar(path: string | undefined): Sidecar {
  if (!path) return {};
  let content: unknown;
  try {
    content = JSON.parse(decodeText(readFileSync(path)).text);
  } catch {
    throw new InputError(
      `${basename(path)} cannot be read as JSON. Mend it, or move it away from the images.`,
    );
  }
  const { data, error } = sidecarSchema.safeParse(content);
  if (error)
    throw new InputError(`${basename(path)} has an unusable ${String(error.issues[0].path[0] ?? 'layout')}.`);
  return data;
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

export async function* volumesOf({ images }: BoldRun, dropped: number): AsyncGenerator<Float32Array> {
  let seen = 0;
  for (const image of images) {
    for await (const volume of readVolumes(image)) if (++seen > dropped) yield volume;
  }
}
