/** NIfTI-1, NIfTI-2 and Analyze 7.5 headers, in either byte order. */
import { InputError } from '../../errors.ts';
import { type Affine, determinant, point, type Point, scaleAndShift } from '../../space/affine.ts';
import { describeShape, type Grid, voxelCount } from '../../space/grid.ts';
import { LIMITS } from '../../limits.ts';
import { bytesPerVoxel, NUMBER_TYPES, type NumberType, readNumber, type VoxelEncoding } from './voxels.ts';

export interface ImageHeader extends VoxelEncoding {
  format: 'NIfTI-1' | 'NIfTI-2' | 'Analyze';
  grid: Grid;
  /** `assumed` when the file does not say which side is left. */
  orientation: 'sform' | 'qform' | 'assumed';
  volumes: number;
  /** Whether the voxels are in a separate .img file. */
  paired: boolean;
  dataOffset: number;
  trSeconds: number | null;
  /** NIfTI's code for the order of the slices (0 when unknown), their axis, and the time each took (or 0). */
  slices: { code: number; axis: number; seconds: number };
  /** For a map that says what it holds: its degrees of freedom. */
  statistic?: { kind: 'F' | 'T'; degrees: number[] };
  warnings: string[];
}

export const LONGEST_HEADER_BYTES = 540;

/** Where each field starts, and its type. Analyze shares the NIfTI-1 places of the fields it has. */
export const NIFTI_1 = {
  bytes: 348,
  magic: 344,
  fields: {
    dimInfo: [39, 'uint8'],
    dim: [40, 'int16'],
    intentParameters: [56, 'float32'],
    intent: [68, 'int16'],
    datatype: [70, 'int16'],
    bitpix: [72, 'int16'],
    pixdim: [76, 'float32'],
    voxOffset: [108, 'float32'],
    scaling: [112, 'float32'],
    sliceCode: [122, 'uint8'],
    units: [123, 'uint8'],
    sliceDuration: [132, 'float32'],
    formCodes: [252, 'int16'],
    quaternion: [256, 'float32'],
    sform: [280, 'float32'],
  },
} as const;

type Field = keyof typeof NIFTI_1.fields;
type Read = (field: Field, index?: number) => number;

const NIFTI_2: { bytes: number; magic: number; fields: Record<Field, readonly [number, NumberType]> } = {
  bytes: 540,
  magic: 4,
  fields: {
    dimInfo: [524, 'uint8'],
    dim: [16, 'int64'],
    intentParameters: [80, 'float64'],
    intent: [504, 'int32'],
    datatype: [12, 'int16'],
    bitpix: [14, 'int16'],
    pixdim: [104, 'float64'],
    voxOffset: [168, 'int64'],
    scaling: [176, 'float64'],
    sliceCode: [496, 'int32'],
    units: [500, 'int32'],
    sliceDuration: [208, 'float64'],
    formCodes: [344, 'int32'],
    quaternion: [352, 'float64'],
    sform: [400, 'float64'],
  },
};

const ANALYZE_ORIGIN_AT = 253;
const MM_PER_UNIT: Record<number, number> = { 1: 1000, 3: 0.001 };
const SECONDS_PER_UNIT: Record<number, number> = { 8: 1, 16: 1e-3, 24: 1e-6 };
/** No BOLD run repeats more slowly; a larger figure is in milliseconds, whatever its label. */
export const LONGEST_TR_SECONDS = 30;

export const INTENT_CODES = { T: 3, F: 4 };

function statedStatistic(read: Read): Pick<ImageHeader, 'statistic'> {
  const kind = (['T', 'F'] as const).find((each) => INTENT_CODES[each] === read('intent'));
  const degrees = (kind === 'F' ? [0, 1] : [0]).map((index) => read('intentParameters', index));
  return kind && degrees.every((count) => count > 0) ? { statistic: { kind, degrees } } : {};
}

export function parseImageHeader(bytes: Uint8Array, name: string): ImageHeader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const declared = (little: boolean): number => (bytes.length < 4 ? 0 : view.getInt32(0, little));
  const layout = [NIFTI_1, NIFTI_2].find((known) => [declared(true), declared(false)].includes(known.bytes));
  if (!layout) throw new InputError(`${name} is not a NIfTI or Analyze image.`);
  if (bytes.length < layout.bytes) throw new InputError(`${name} is cut short: it ends inside its header.`);
  const littleEndian = declared(true) === layout.bytes;
  const read: Read = (field, index = 0) => {
    const [at, type] = layout.fields[field];
    return readNumber(view, at + index * bytesPerVoxel(type), type, littleEndian);
  };
  const magic = String.fromCharCode(...bytes.subarray(layout.magic, layout.magic + 3));
  const analyze = !/^n[i+][12]$/.test(magic);
  const paired = analyze || magic[1] === 'i';
  const { shape, volumes } = dimensions(read, name);
  const origin = point((axis) => (analyze ? view.getInt16(ANALYZE_ORIGIN_AT + 2 * axis, littleEndian) : 0));
  const { orientation, affine } =
    (analyze ? null : statedPlacement(read)) ?? assumedPlacement(read, shape, origin);
  const grid = { shape, affine };
  if (voxelCount(grid) > LIMITS.imageVoxels) {
    throw new InputError(`${name} declares ${describeShape(grid)} voxels; the limit is 512³.`);
  }
  const secondsPerUnit = analyze ? undefined : SECONDS_PER_UNIT[read('units') & 56];
  const { trSeconds, warnings } = repetitionTime(read('pixdim', 4), secondsPerUnit, volumes, name);
  const scaled = Number.isFinite(read('scaling')) && read('scaling') !== 0;
  const offset = read('voxOffset');
  return {
    format: analyze ? 'Analyze' : layout === NIFTI_1 ? 'NIfTI-1' : 'NIfTI-2',
    grid,
    orientation,
    volumes,
    paired,
    dataOffset: Math.max(paired ? 0 : layout.bytes + 4, Number.isFinite(offset) ? Math.floor(offset) : 0),
    type: numberType(read('datatype'), name),
    littleEndian,
    slope: scaled ? read('scaling') : 1,
    intercept: (scaled && read('scaling', 1)) || 0,
    trSeconds,
    ...(!analyze && statedStatistic(read)),
    slices: {
      code: analyze ? 0 : read('sliceCode'),
      axis: ((read('dimInfo') >> 4) & 3 || 3) - 1,
      seconds: read('sliceDuration') * (secondsPerUnit ?? 1) || 0,
    },
    warnings:
      orientation === 'sform' && sidesDisagree(read, affine)
        ? [
            ...warnings,
            `${name} gives two orientations that disagree on left and right. The sform is used: check the sides.`,
          ]
        : warnings,
  };
}

function dimensions(read: Read, name: string): { shape: Point; volumes: number } {
  const rank = read('dim');
  if (rank < 1 || rank > 7) throw new InputError(`${name} declares ${rank} dimensions; an image has 1 to 7.`);
  const lengths = [1, 2, 3, 4, 5, 6, 7].map((axis) => (axis <= rank ? read('dim', axis) : 1));
  if (lengths.some((length, axis) => length < (axis < 3 ? 1 : 0))) {
    throw new InputError(`${name} declares an impossible size, ${lengths.slice(0, rank).join(' × ')}.`);
  }
  const volumes = lengths.slice(3).reduce((count, length) => count * (length || 1), 1);
  if (volumes > LIMITS.volumes)
    throw new InputError(`${name} declares ${volumes} volumes; the limit is ${LIMITS.volumes}.`);
  return { shape: point((axis) => lengths[axis]), volumes };
}

function numberType(code: number, name: string): NumberType {
  const type = (Object.keys(NUMBER_TYPES) as NumberType[]).find((known) => NUMBER_TYPES[known].code === code);
  if (!type) throw new InputError(`${name} has data type ${code}; only whole and real numbers can be read.`);
  return type;
}

type Placement = Pick<ImageHeader, 'orientation'> & { affine: Affine };

function usable(affine: Affine): boolean {
  return affine.every(Number.isFinite) && determinant(affine) !== 0;
}

function voxelSizes(read: Read): Point {
  return point((axis) => Math.abs(read('pixdim', axis + 1)) || 1);
}

function statedPlacement(read: Read): Placement | null {
  const inMm = (affine: Affine): Affine =>
    affine.map((value) => value * (MM_PER_UNIT[read('units') & 7] ?? 1));
  const sform = Array.from({ length: 12 }, (_, index) => read('sform', index));
  if (read('formCodes', 1) > 0 && usable(sform)) return { orientation: 'sform', affine: inMm(sform) };
  if (read('formCodes') > 0 && usable(qform(read)))
    return { orientation: 'qform', affine: inMm(qform(read)) };
  return null;
}

function qform(read: Read): Affine {
  const [b, c, d, x, y, z] = [0, 1, 2, 3, 4, 5].map((index) => read('quaternion', index));
  const a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
  const [dx, dy, dz] = voxelSizes(read);
  const scales = [dx, dy, read('pixdim') < 0 ? -dz : dz, 1];
  return [
    [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c), x],
    [2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b), y],
    [2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c, z],
  ].flatMap((row) => row.map((value, column) => value * scales[column]));
}

function sidesDisagree(read: Read, sform: Affine): boolean {
  return read('formCodes') > 0 && determinant(qform(read)) * determinant(sform) < 0;
}

/** Analyze's custom: x runs from right to left, about the origin (counted from 1) or else the middle. */
function assumedPlacement(read: Read, shape: Point, origin: Point): Placement {
  const hasOrigin =
    origin.some((index) => index !== 0) && origin.every((index, axis) => Math.abs(index) < 2 * shape[axis]);
  const [dx, dy, dz] = voxelSizes(read);
  const scale: Point = [-dx, dy, dz];
  const shift = point((axis) => -scale[axis] * (hasOrigin ? origin[axis] - 1 : (shape[axis] - 1) / 2));
  return { orientation: 'assumed', affine: scaleAndShift(scale, shift) };
}

function repetitionTime(
  step: number,
  secondsPerUnit: number | undefined,
  volumes: number,
  name: string,
): Pick<ImageHeader, 'trSeconds' | 'warnings'> {
  // Writers that know no TR leave a step of 1 with no unit. In a single volume, either is cause for doubt.
  const doubts = Number(step === 1) + Number(secondsPerUnit === undefined) + Number(volumes === 1);
  if (!(step > 0) || doubts > 1) return { trSeconds: null, warnings: [] };
  const seconds = Number((step * (secondsPerUnit ?? 1)).toPrecision(7));
  if (seconds <= LONGEST_TR_SECONDS) return { trSeconds: seconds, warnings: [] };
  if (seconds / 1000 > LONGEST_TR_SECONDS) return { trSeconds: null, warnings: [] };
  return {
    trSeconds: seconds / 1000,
    warnings: [`${name} gives a TR of ${seconds}, which is read as milliseconds.`],
  };
}
