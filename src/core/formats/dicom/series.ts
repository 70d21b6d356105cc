/** Sorts DICOM files into series, and tells BOLD runs and T1s from the rest. */
import { someOf } from '../text.ts';
import type { DicomHeader } from './header.ts';
import { type Stack, stackOf } from './stack.ts';

export type SeriesKind = 'bold' | 't1' | 'other';

export type DicomFile = DicomHeader & { path: string; name: string };

export interface DicomSeries extends Pick<DicomHeader, 'description' | 'date' | 'patient' | 'trSeconds'> {
  id: string;
  number: number | null;
  /** Its number and description. */
  title: string;
  kind: SeriesKind;
  /** Made from another series, as a reformat or a motion-corrected copy is. */
  isDerived: boolean;
  volumes: number;
  paths: string[];
  firstVolumePaths: string[];
  /** Why it cannot be used, if so. */
  problem: string | null;
  warnings: string[];
}

/** Each maker's word in the image type for the parts of a complex image. */
const NOT_MAGNITUDE = /^(P|PHASE|R|REAL|I|IMAGINARY|PHASE MAP)$/;
const NOT_BOLD_TECHNIQUE = /^(DIFFUSION|ADC|TRACEW|FA|ASL|SE)$|EPSE|EP_B\d/;
const NOT_BOLD_NAME = /dwi|dti|diff|asl\b|field.?map|fmap|topup|sbref|locali[sz]er|scout|survey/i;
const BOLD_NAME = /bold|fmri/i;
const T1_NAME = /t1|mp.?2?rage|spgr|bravo/i;
const NOT_T1_NAME = /t2|flair|swi|tof|angio|locali[sz]er|scout|survey|calib|field.?map|fmap/i;
/** Fewer slices than this do not cover a head finely enough to show a map on. */
const FEWEST_T1_SLICES = 16;
/** T1 weighting needs a short echo, and BOLD contrast a longer one. */
const LONGEST_T1_ECHO_SECONDS = 0.008;

/** In the order of scanning. A file that was copied twice counts once. */
export function seriesOf(files: readonly DicomFile[]): DicomSeries[] {
  const keyOf = ({ seriesUid, seriesNumber, patient }: DicomFile): string =>
    [seriesUid, seriesNumber, patient.code].join(' ');
  const distinct = new Map<string, DicomFile>();
  for (const file of files) {
    const key = [keyOf(file), file.imageUid || file.path, file.instance, file.heightMm].join(' ');
    if (distinct.get(key)?.isCutShort ?? true) distinct.set(key, file);
  }
  return [...Map.groupBy(distinct.values(), keyOf)]
    .map(([id, members]) => describe(id, members))
    .sort((a, b) => a.date.localeCompare(b.date) || (a.number ?? 0) - (b.number ?? 0));
}

function isMagnitude({ technique }: DicomFile): boolean {
  return !technique.some((word) => NOT_MAGNITUDE.test(word));
}

function describe(id: string, members: DicomFile[]): DicomSeries {
  const files = members.some(isMagnitude) ? members.filter(isMagnitude) : members;
  const [{ seriesNumber: number, description, date, patient, trSeconds }] = files;
  const title = `${description || 'Unnamed'}${number === null ? '' : ` (series ${number})`}`;
  const stacks = [...Map.groupBy(files, ({ echoSeconds }) => echoSeconds).values()].map(stackOf);
  const cut = files.filter(({ isCutShort }) => isCutShort).map(({ name }) => name);
  const kind = kindOf(files[0], stacks[0]);
  const gap =
    cut.length > 0
      ? `has files that are cut short: ${someOf(cut, 3)}`
      : stacks.find((stack) => stack.gap)?.gap;
  return {
    id,
    number,
    description,
    title,
    date,
    patient,
    trSeconds,
    kind,
    isDerived: files[0].technique.some((word) => ['DERIVED', 'MOCO'].includes(word)),
    volumes: stacks[0].volumes,
    paths: stacks.flatMap((stack) => stack.files.map(({ path }) => path)),
    firstVolumePaths: stacks[0].firstVolume.filter((file) => !file.isCutShort).map(({ path }) => path),
    problem: gap ? `${title} ${gap}. Copy the series again from its source.` : null,
    warnings: stacks[0].shortfall && kind === 'bold' ? [`${title} ${stacks[0].shortfall}.`] : [],
  };
}

function kindOf(file: DicomFile, { slices, volumes }: Stack<DicomFile>): SeriesKind {
  const { modality, technique, description, is3d, echoSeconds } = file;
  if (modality !== 'MR' || !isMagnitude(file)) return 'other';
  const isShortEcho = echoSeconds !== null && echoSeconds <= LONGEST_T1_ECHO_SECONDS;
  if (volumes > 1) {
    if (technique.some((word) => NOT_BOLD_TECHNIQUE.test(word)) || NOT_BOLD_NAME.test(description))
      return 'other';
    return isShortEcho && !BOLD_NAME.test(description) ? 'other' : 'bold';
  }
  const isT1 = T1_NAME.test(description) || technique.includes('T1') || (is3d && isShortEcho);
  return isT1 && slices >= FEWEST_T1_SLICES && !NOT_T1_NAME.test(description) ? 't1' : 'other';
}
