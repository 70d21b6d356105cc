/** What a DICOM file says of its series and of its place in it. The pixels are left to the converter. */
import dicomParser, { type DataSet } from 'dicom-parser';
import { point, type Point } from '../../space/affine.ts';
import { type ByteSource, fileError, readBytes } from '../bytes.ts';
import { decodeField } from '../text.ts';

export interface DicomHeader {
  seriesUid: string;
  imageUid: string;
  seriesNumber: number | null;
  description: string;
  /** ISO dates, or empty. */
  date: string;
  patient: { name: string; code: string; birthDate: string; sex: string };
  modality: string;
  /** The words of its image type, scanning sequence and sequence name, in capitals. */
  technique: string[];
  is3d: boolean;
  trSeconds: number | null;
  echoSeconds: number | null;
  /** Slices and volumes within this file. A mosaic, whose slices are tiles of one picture, counts as one slice. */
  frames: { slices: number; volumes: number };
  /** At right angles to the slice, and the slice's distance along that. */
  normal: Point | null;
  heightMm: number | null;
  instance: number | null;
  acquisition: number | null;
  timePoint: number | null;
  plannedVolumes: number | null;
  isCutShort: boolean;
}

const TAGS = {
  characterSet: 'x00080005',
  imageType: 'x00080008',
  imageUid: 'x00080018',
  studyDate: 'x00080020',
  modality: 'x00080060',
  maker: 'x00080070',
  description: 'x0008103e',
  contrast: 'x00089209',
  name: 'x00100010',
  code: 'x00100020',
  birthDate: 'x00100030',
  sex: 'x00100040',
  scanningSequence: 'x00180020',
  acquisitionType: 'x00180023',
  sequenceName: 'x00180024',
  trMs: 'x00180080',
  echoMs: 'x00180081',
  protocol: 'x00181030',
  pulseSequenceName: 'x00189005',
  effectiveEchoMs: 'x00189082',
  timingGroup: 'x00189112',
  echoGroup: 'x00189114',
  seriesUid: 'x0020000e',
  seriesNumber: 'x00200011',
  acquisition: 'x00200012',
  instance: 'x00200013',
  position: 'x00200032',
  orientation: 'x00200037',
  timePoint: 'x00200100',
  plannedVolumes: 'x00200105',
  positionGroup: 'x00209113',
  orientationGroup: 'x00209116',
  sharedGroups: 'x52009229',
  frameGroups: 'x52009230',
  pixels: 'x7fe00010',
} as const;

const PREAMBLE_BYTES = 128;
const IMPLICIT_LITTLE_ENDIAN = '1.2.840.10008.1.2';
/** Most headers fit the first; Siemens adds its protocol, and an enhanced file describes every frame. */
const HEADER_BYTES = [16_384, 262_144, Infinity];
const UNDEFINED_LENGTH = 0xffffffff;
/** Single-byte character sets other than Western European, by their number in the standard. */
const ENCODINGS: Record<string, string> = {
  101: 'iso-8859-2',
  110: 'iso-8859-4',
  126: 'iso-8859-7',
  127: 'iso-8859-6',
  138: 'iso-8859-8',
  144: 'iso-8859-5',
  148: 'iso-8859-9',
  18030: 'gb18030',
};

/** Old scanners and some archives write the elements bare, starting with those of group 8. */
function layoutOf(source: ByteSource): 'standard' | 'bare' | null {
  const start = readBytes(source, 0, PREAMBLE_BYTES + 4);
  if (decodeField(start.subarray(PREAMBLE_BYTES)) === 'DICM') return 'standard';
  return start.length > PREAMBLE_BYTES &&
    [8, 0, 0, 0, 0].every((byte, i) => start[[0, 1, 3, 6, 7][i]] === byte)
    ? 'bare'
    : null;
}

export function isDicom(source: ByteSource): boolean {
  return layoutOf(source) !== null;
}

/** Null for a file that is not DICOM, or holds no image, as a CD's index and a report do. */
export function readDicomHeader(source: ByteSource): DicomHeader | null {
  const layout = layoutOf(source);
  if (!layout) return null;
  const options = {
    untilTag: TAGS.pixels,
    TransferSyntaxUID: layout === 'bare' ? IMPLICIT_LITTLE_ENDIAN : undefined,
  };
  for (const length of HEADER_BYTES) {
    const [bytes, isWhole] = [readBytes(source, 0, length), length >= source.size];
    try {
      const data = dicomParser.parseDicom(bytes, options);
      if (data.elements[TAGS.pixels]) return headerOf(data, source.size);
      if (isWhole) return null;
    } catch {
      if (isWhole) break;
    }
  }
  if (layout === 'bare') return null;
  throw fileError(source, 'its DICOM header is damaged or cut short.');
}

function numbersAt(data: DataSet | undefined, tag: string): number[] {
  return (data?.string(tag)?.split('\\') ?? []).map(Number.parseFloat).filter(Number.isFinite);
}

function itemOf(data: DataSet | undefined, tag: string): DataSet | undefined {
  return data?.elements[tag]?.items?.[0]?.dataSet;
}

function textAt(data: DataSet, tag: string): string {
  const element = data.elements[tag];
  if (!element) return '';
  const bytes = data.byteArray.subarray(element.dataOffset, element.dataOffset + element.length);
  const encoding = ENCODINGS[data.string(TAGS.characterSet)?.match(/\d+$/)?.[0] ?? ''];
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : decodeField(bytes);
  return text.replaceAll(/\p{Cc}/gu, '').trim();
}

function dateAt(data: DataSet, tag: string): string {
  return /^(\d{4})\.?(\d\d)\.?(\d\d)$/.exec(textAt(data, tag))?.slice(1).join('-') ?? '';
}

function normalOf(cosines: number[]): Point | null {
  if (cosines.length !== 6) return null;
  const [row, column] = [cosines.slice(0, 3), cosines.slice(3)];
  return point((i) => row[(i + 1) % 3] * column[(i + 2) % 3] - row[(i + 2) % 3] * column[(i + 1) % 3]);
}

/** Siemens leaves the standard field empty, but keeps its protocol as text, which counts the repeats after the first. */
function siemensMeasurements(data: DataSet): number | null {
  if (!/siemens/i.test(textAt(data, TAGS.maker))) return null;
  const header = new TextDecoder('latin1').decode(
    data.byteArray.subarray(0, data.elements[TAGS.pixels].dataOffset),
  );
  const repeats = /^lRepetitions\s*=\s*(\d+)\s*$/m.exec(header)?.[1];
  return repeats === undefined ? null : Number(repeats) + 1;
}

function headerOf(data: DataSet, fileBytes: number): DicomHeader {
  const frames = (data.elements[TAGS.frameGroups]?.items ?? []).map(({ dataSet }) => dataSet);
  // An enhanced file keeps in groups, for all its frames or for each, what a classic one has at the top.
  const groupOf = (tag: string): DataSet | undefined =>
    itemOf(itemOf(data, TAGS.sharedGroups), tag) ?? itemOf(frames[0], tag);
  const numberAt = (tag: string, from = data): number | null => numbersAt(from, tag)[0] ?? null;
  const secondsOf = (ms: number | null | undefined): number | null =>
    ms ? Number((ms / 1000).toPrecision(6)) : null;
  const normal = normalOf(numbersAt(groupOf(TAGS.orientationGroup) ?? data, TAGS.orientation));
  const position = numbersAt(groupOf(TAGS.positionGroup) ?? data, TAGS.position);
  const slices = new Set(frames.map((frame) => itemOf(frame, TAGS.positionGroup)?.string(TAGS.position)))
    .size;
  const echoes = new Set(frames.map((frame) => itemOf(frame, TAGS.echoGroup)?.double(TAGS.effectiveEchoMs)));
  const pixels = data.elements[TAGS.pixels];
  return {
    seriesUid: textAt(data, TAGS.seriesUid),
    imageUid: textAt(data, TAGS.imageUid),
    seriesNumber: numberAt(TAGS.seriesNumber),
    description: textAt(data, TAGS.description) || textAt(data, TAGS.protocol),
    date: dateAt(data, TAGS.studyDate),
    patient: {
      name: textAt(data, TAGS.name).split('=')[0].replaceAll(/\^+/g, ' ').trim(),
      code: textAt(data, TAGS.code),
      birthDate: dateAt(data, TAGS.birthDate),
      sex: textAt(data, TAGS.sex),
    },
    modality: textAt(data, TAGS.modality),
    technique: [
      TAGS.imageType,
      TAGS.contrast,
      TAGS.scanningSequence,
      TAGS.sequenceName,
      TAGS.pulseSequenceName,
    ]
      .flatMap((tag) => textAt(data, tag).toUpperCase().split('\\'))
      .filter(Boolean),
    is3d: textAt(data, TAGS.acquisitionType) === '3D',
    trSeconds: secondsOf(numberAt(TAGS.trMs, groupOf(TAGS.timingGroup))),
    echoSeconds: secondsOf(groupOf(TAGS.echoGroup)?.double(TAGS.effectiveEchoMs) ?? numberAt(TAGS.echoMs)),
    frames:
      slices > 0 ? { slices, volumes: frames.length / slices / echoes.size } : { slices: 1, volumes: 1 },
    normal,
    heightMm:
      normal && position.length === 3 ? position.reduce((total, mm, i) => total + mm * normal[i], 0) : null,
    instance: numberAt(TAGS.instance),
    acquisition: numberAt(TAGS.acquisition),
    timePoint: numberAt(TAGS.timePoint),
    plannedVolumes: numberAt(TAGS.plannedVolumes) ?? siemensMeasurements(data),
    isCutShort: pixels.length !== UNDEFINED_LENGTH && pixels.dataOffset + pixels.length > fileBytes,
  };
}
