/** FreeSurfer's MGH volumes, in which it saves its segmentations. */
import { InputError } from '../errors.ts';
import { point, transform } from '../space/affine.ts';
import { type Image, voxelCount } from '../space/grid.ts';
import { bytesPerVoxel, decodeVoxels, type NumberType } from './nifti/voxels.ts';

const VERSION = 1;
const AT = { shape: 4, type: 20, isPlaced: 28, voxelSizes: 30, directions: 42, centre: 78, voxels: 284 };
const TYPES: Record<number, NumberType> = { 0: 'uint8', 1: 'int32', 3: 'float32', 4: 'int16' };

/** The first volume of a file that is not, or no longer, compressed. */
export function decodeMgh(bytes: Uint8Array, name: string): Image {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const type = bytes.length > AT.voxels && view.getInt32(0) === VERSION && TYPES[view.getInt32(AT.type)];
  if (!type) throw new InputError(`${name} is not a FreeSurfer volume.`);
  if (view.getInt16(AT.isPlaced) <= 0)
    throw new InputError(`${name} does not say where in the scanner it lies.`);
  const float = (field: number, index: number): number => view.getFloat32(field + 4 * index);
  const shape = point((axis) => view.getInt32(AT.shape + 4 * axis));
  const linear = Array.from({ length: 12 }, (_, at) =>
    at % 4 === 3 ? 0 : float(AT.directions, 3 * (at % 4) + (at >> 2)) * float(AT.voxelSizes, at % 4),
  );
  const middle = transform(
    linear,
    point((axis) => shape[axis] / 2),
  );
  const affine = linear.map((value, at) =>
    at % 4 === 3 ? float(AT.centre, at >> 2) - middle[at >> 2] : value,
  );
  const grid = { shape, affine };
  const end = AT.voxels + voxelCount(grid) * bytesPerVoxel(type);
  if (shape.some((length) => length < 1) || end > bytes.length) throw new InputError(`${name} is cut short.`);
  const { buffer } = new Uint8Array(bytes.subarray(AT.voxels, end));
  return { grid, values: decodeVoxels(buffer, { type, littleEndian: false, slope: 1, intercept: 0 }) };
}
