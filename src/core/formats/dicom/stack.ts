/** Puts the files of a series in order of slice and volume, and names what is missing. */
import { LIMITS } from '../../limits.ts';
import { clamp, dot, median, sum } from '../../stats/descriptive.ts';
import { counted } from '../../wording.ts';
import { someOf } from '../text.ts';
import type { DicomHeader } from './header.ts';

export interface Stack<File> {
  slices: number;
  volumes: number;
  /** Without those of a last volume that is not whole. */
  files: readonly File[];
  firstVolume: File[];
  /** What lacks inside the series, which makes it unusable. Each continues a sentence that names the series. */
  gap: string | null;
  /** What lacks at its start or end, which leaves the rest usable. */
  shortfall: string | null;
}

/** Positions are written with few decimals, and a scanner's own motion correction moves them a little. */
const SAME_HEIGHT_MM = 0.2;
const PARALLEL_COSINE = 0.999;
/** Missing slices leave a whole number of usual steps, to within this. A localiser's uneven ones do not. */
const STEP_TOLERANCE = 0.15;

/** The files are those of one echo. */
export function stackOf<File extends DicomHeader>(files: readonly File[]): Stack<File> {
  const [{ frames, technique, normal }] = files;
  const isVolumeEach = frames.slices > 1 || technique.includes('MOSAIC');
  const isParallel = files.every(
    (file) => normal && file.normal && file.heightMm !== null && dot(normal, file.normal) > PARALLEL_COSINE,
  );
  const unordered = {
    files,
    slices: files.length,
    volumes: 1,
    firstVolume: [...files],
    gap: null,
    shortfall: null,
  };
  if (!isVolumeEach && !isParallel) return unordered;
  const levels = isVolumeEach ? [[...files]] : byHeight(files);
  const depth = Math.max(...levels.map(({ length }) => length));
  const numberOf = volumeNumbering(levels, depth);
  const numbers = new Set(files.map(numberOf));
  const sorted = [...numbers].sort((a, b) => a - b);
  const volumes = depth * Math.round(frames.volumes);
  const slicesIn = (volume: number): number =>
    sum(files.filter((file) => numberOf(file) === volume).map((file) => file.frames.slices));
  const last = sorted.at(-1)!;
  const gap = missingLevels(levels) ?? missingVolumes(sorted);
  // A scan that was stopped within a volume leaves the ones before it whole.
  if (!gap && isParallel && sorted.length > 2 && slicesIn(last) < slicesIn(sorted.at(-2)!)) {
    const whole = stackOf(files.filter((file) => numberOf(file) !== last));
    const partial = `has only ${slicesIn(last)} of the ${slicesIn(sorted.at(-2)!)} slices of volume ${last}, its last, which is left out`;
    return { ...whole, shortfall: whole.shortfall ? `${partial}. It ${whole.shortfall}` : partial };
  }
  return {
    files,
    slices: isVolumeEach ? frames.slices : levels.length,
    volumes,
    firstVolume: files.filter((file) => numberOf(file) === sorted[0]),
    gap: gap ?? missingSlices(levels, sorted, numberOf),
    shortfall: volumes > 1 && frames.volumes === 1 ? shortfallOf(sorted, files[0].plannedVolumes) : null,
  };
}

function byHeight<File extends DicomHeader>(files: readonly File[]): File[][] {
  const levels: File[][] = [];
  let last = -Infinity;
  for (const file of files.toSorted((a, b) => a.heightMm! - b.heightMm!)) {
    if (file.heightMm! - last > SAME_HEIGHT_MM) levels.push([]);
    levels.at(-1)!.push(file);
    last = file.heightMm!;
  }
  return levels;
}

/**
 * Makers number volumes in different fields, or only number the images, by volume or by slice. The field that
 * counts them differs between all images of one slice, and takes the fewest values.
 */
function volumeNumbering(levels: readonly DicomHeader[][], depth: number): (file: DicomHeader) => number {
  if (depth === 1) return () => 1;
  const ways = [
    ({ timePoint }: DicomHeader) => timePoint ?? NaN,
    ({ acquisition }: DicomHeader) => acquisition ?? NaN,
    ({ instance }: DicomHeader) => Math.ceil((instance ?? NaN) / levels.length),
    ({ instance, plannedVolumes }: DicomHeader) => (((instance ?? NaN) - 1) % (plannedVolumes ?? depth)) + 1,
  ];
  const files = levels.flat();
  const [best] = ways
    .filter((way) => !files.some((file) => Number.isNaN(way(file))))
    .filter((way) => levels.every((level) => new Set(level.map(way)).size === level.length))
    .sort((a, b) => new Set(files.map(a)).size - new Set(files.map(b)).size);
  const places = new Map(levels.flatMap((level) => level.map((file, place) => [file, place + 1])));
  return best ?? ((file) => places.get(file)!);
}

function named(noun: string, numbers: readonly number[]): string {
  return `${noun}${numbers.length > 1 ? 's' : ''} ${someOf(numbers.map(String))}`;
}

/** A damaged number must not make an endless list. */
function between(after: number, before: number): number[] {
  return Array.from({ length: clamp(before - after - 1, 0, LIMITS.volumes) }, (_, i) => after + 1 + i);
}

/** Slices are counted as the scanner numbered their images. */
function inScannerOrder<File extends DicomHeader>(levels: readonly File[][]): readonly File[][] {
  const [low, high] = [levels[0], levels.at(-1)!].map((level) =>
    Math.min(...level.map(({ instance }) => instance ?? 0)),
  );
  return low > high ? levels.toReversed() : levels;
}

function missingLevels(levels: readonly DicomHeader[][]): string | null {
  const heights = inScannerOrder(levels).map(([{ heightMm }]) => heightMm!);
  const steps = heights.slice(1).map((mm, i) => Math.abs(mm - heights[i]));
  const usual = median(steps);
  let count = 1;
  const missing = steps.flatMap((step) => {
    const before = count;
    const whole = Math.round(step / usual);
    count += whole > 1 && Math.abs(step / usual - whole) < STEP_TOLERANCE ? whole : 1;
    return between(before, count);
  });
  return missing.length > 0 ? `lacks ${named('slice', missing)} of ${count}` : null;
}

function missingVolumes(numbers: readonly number[]): string | null {
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  // Images that are numbered across several echoes go up in even strides.
  const stride = steps.length > 2 ? Math.min(...steps) : 1;
  const ordinals = numbers.map((number) => Math.ceil(number / stride));
  const missing = ordinals.slice(1).flatMap((ordinal, i) => between(ordinals[i], ordinal));
  return missing.length > 0 ? `lacks ${named('volume', missing)} of ${ordinals.at(-1)}` : null;
}

function missingSlices(
  levels: readonly DicomHeader[][],
  numbers: readonly number[],
  numberOf: (file: DicomHeader) => number,
): string | null {
  const held = inScannerOrder(levels).map((level) => new Set(level.map(numberOf)));
  const gaps = numbers.flatMap((volume) => {
    const slices = held.flatMap((volumes, level) => (volumes.has(volume) ? [] : [level + 1]));
    return slices.length > 0 ? [`${named('slice', slices)} of volume ${volume}`] : [];
  });
  if (gaps.length === 0) return null;
  return `lacks ${gaps[0]}${gaps.length > 1 ? `, and slices of ${counted(gaps.length - 1, 'later volume')}` : ''}`;
}

function shortfallOf(numbers: readonly number[], planned: number | null): string | null {
  const [first, last] = [numbers[0], numbers.at(-1)!];
  if (last - first + 1 !== numbers.length) return null;
  if (first > 1 && first <= (planned ?? numbers.length + 1))
    return `lacks ${named('volume', between(0, first))}: its first image is volume ${first}`;
  if (first === 1 && planned !== null && last < planned)
    return `lacks ${named('volume', between(last, planned + 1))} of the ${planned} that were planned`;
  return null;
}
