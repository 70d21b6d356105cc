/** Turns a DICOM series into one NIfTI image and its BIDS sidecar. */
import { type JobContext, stage } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import { combineEchoes, echoWeights, WEIGHING_VOLUMES } from '../../../core/fmri/prepare/echoes.ts';
import type { DicomSeries, SeriesKind } from '../../../core/formats/dicom/series.ts';
import { type ImageHeader, parseImageHeader } from '../../../core/formats/nifti/header.ts';
import { volumeAt } from '../../../core/formats/nifti/voxels.ts';
import { encodeNifti, setRepetitionTime } from '../../../core/formats/nifti/write.ts';
import { someOf } from '../../../core/formats/text.ts';
import { SHORTEST_TR_SECONDS } from '../../../core/scanner/volumes/markers.ts';
import { sameGrid, voxelCount } from '../../../core/space/grid.ts';
import { counted } from '../../../core/wording.ts';
import { dcm2niix } from './dcm2niix.ts';
import type { ImageWithSidecar } from './write-image.ts';

export interface SeriesImage extends ImageWithSidecar {
  header: ImageHeader;
  warnings: string[];
}

/** Two figures for a TR that differ by less than this share are the same one. */
const SAME_TR = 0.005;
const KIND_NAMES = { bold: 'BOLD run', t1: 'T1' };

/** `markedTrs` are the intervals of the EEG's volume markers, where there is an EEG. */
export async function convertSeries(
  series: DicomSeries,
  context: JobContext,
  markedTrs: readonly number[] = [],
): Promise<SeriesImage> {
  const { title, problem, paths } = series;
  if (problem) throw new InputError(problem);
  const { images, complaint } = await dcm2niix(paths, stage(context, 0, 0.8, `Reading ${title}`).progress);
  if (images.length === 0)
    throw new InputError(`${title} cannot be converted. ${complaint ?? 'It holds no image that is known.'}`);
  const parts = images.map((image) => ({
    ...image,
    header: parseImageHeader(image.nifti, title),
    warnings: series.warnings,
  }));
  if (series.kind !== 'bold') return parts[0];
  const { volumes } = parts[0].header;
  if (volumes < series.volumes && paths.length > 1)
    throw new InputError(
      `${title} has ${counted(series.volumes, 'volume')}, of which only ${volumes} could be converted. Copy the series again from its source.`,
    );
  return withSettledTr(withEchoesCombined(parts, title), series, markedTrs);
}

function withEchoesCombined(parts: readonly SeriesImage[], title: string): SeriesImage {
  const [first] = parts;
  const { grid, volumes } = first.header;
  const isMagnitude = ({ sidecar }: SeriesImage): boolean =>
    !/\b(PHASE|REAL|IMAGINARY)\b/.test(String(sidecar.ImageType));
  const echoes = parts.filter((part) => isMagnitude(part) && sameGrid(part.header.grid, grid));
  const echoSeconds = echoes.map(({ sidecar }) => Number(sidecar.EchoTime));
  if (new Set(echoSeconds).size < 2) return echoes[0] ?? first;
  if (echoes.some(({ header }) => header.volumes !== volumes))
    throw new InputError(`The echoes of ${title} differ in length. Copy the series again from its source.`);
  const echoesAt = (volume: number): Float32Array[] =>
    echoes.map(({ nifti, header }) => volumeAt(nifti, header, voxelCount(grid), volume));
  const early = Array.from({ length: Math.min(volumes, WEIGHING_VOLUMES) }, (_, volume) => echoesAt(volume));
  const weights = echoWeights(early, echoSeconds);
  const values = new Float32Array(volumes * voxelCount(grid));
  for (let volume = 0; volume < volumes; volume++)
    values.set(combineEchoes(echoesAt(volume), weights), volume * voxelCount(grid));
  const nifti = encodeNifti(grid, values, { trSeconds: first.header.trSeconds ?? 0 });
  return {
    nifti,
    header: parseImageHeader(nifti, title),
    sidecar: { ...echoes[0].sidecar, EchoTime: undefined, EchoNumber: undefined },
    warnings: [...first.warnings, `The ${echoes.length} echoes of ${title} are combined into one run.`],
  };
}

/**
 * The converter may work a TR out from the images' time stamps, which is right for a run with pauses and wrong
 * where the stamps are. The scanner's own figure stands unless only the other fits the EEG's markers.
 */
export function settleTr(
  stated: number,
  timed: number,
  markedTrs: readonly number[],
): { trSeconds: number; reason: string | null } {
  const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < SAME_TR;
  if (agree(stated, timed)) return { trSeconds: stated, reason: null };
  // A three-dimensional sequence states the time between two excitations.
  if (stated < SHORTEST_TR_SECONDS) return { trSeconds: timed, reason: null };
  const marked = [stated, timed].find((tr) => markedTrs.some((interval) => agree(interval, tr)));
  return marked
    ? { trSeconds: marked, reason: 'which agrees with the EEG’s volume markers' }
    : { trSeconds: stated, reason: 'as the header has it: check it against the EEG’s volume markers' };
}

function withSettledTr(image: SeriesImage, series: DicomSeries, markedTrs: readonly number[]): SeriesImage {
  const timed = Number(image.sidecar.RepetitionTime) || series.trSeconds;
  if (!timed) return image;
  const { trSeconds, reason } = settleTr(series.trSeconds ?? timed, timed, markedTrs);
  setRepetitionTime(image.nifti, trSeconds);
  const note = `${series.title} has a TR of ${series.trSeconds} s in its header and ${timed} s by its images’ times. ${trSeconds} s is used, ${reason}.`;
  return {
    ...image,
    sidecar: { ...image.sidecar, RepetitionTime: trSeconds },
    warnings: reason ? [...image.warnings, note] : image.warnings,
  };
}

/** A name that is safe on every system, and that `taken` does not yet hold. It is added to them. */
export function fileStemOf({ number, description }: DicomSeries, taken = new Set<string>()): string {
  const words = `${number ?? ''} ${description}`.match(/[\p{L}\p{N}]+/gu) ?? [];
  const stem = ['series', ...words].join('-').slice(0, 60);
  let free = stem;
  for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${stem}-${copy}`;
  taken.add(free.toLowerCase());
  return free;
}

/** The series that a folder stands for: its only one of that kind, or its only one. */
export function onlySeries(
  series: readonly DicomSeries[],
  kind: Exclude<SeriesKind, 'other'>,
  path: string,
): DicomSeries {
  const fitting = series.length === 1 ? series : series.filter((each) => each.kind === kind);
  if (fitting.length === 1) return fitting[0];
  const titles = someOf((fitting.length > 0 ? fitting : series).map(({ title }) => title));
  throw new InputError(
    fitting.length > 0
      ? `${path} holds ${counted(fitting.length, KIND_NAMES[kind])}: ${titles}. List its series, and choose among them.`
      : `${path} holds no ${KIND_NAMES[kind]}, only ${titles}.`,
  );
}
