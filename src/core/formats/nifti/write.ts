import { type Grid, voxelCount, voxelSizesMm } from '../../space/grid.ts';
import { type ImageHeader, INTENT_CODES, NIFTI_1 } from './header.ts';
import { bytesPerVoxel, NUMBER_TYPES } from './voxels.ts';

export interface NiftiDetails {
  /** Lets other viewers turn values into probabilities. */
  statistic?: ImageHeader['statistic'];
  trSeconds?: number;
}

const DATA_OFFSET = 352;
const MM_AND_SECONDS = 2 + 8;
const ALIGNED_TO_ANATOMY = 2;

/** A NIfTI-1 file of one volume or several. The position is given as an sform, which holds any affine exactly. */
export function encodeNifti(
  grid: Grid,
  values: Float32Array | Int16Array | Uint8Array,
  { statistic, trSeconds = 0 }: NiftiDetails = {},
): Uint8Array<ArrayBuffer> {
  const type = values instanceof Float32Array ? 'float32' : values instanceof Int16Array ? 'int16' : 'uint8';
  const bytes = new Uint8Array(DATA_OFFSET + values.byteLength);
  const write = (field: keyof typeof NIFTI_1.fields, ...numbers: number[]): void => {
    const [at, fieldType] = NIFTI_1.fields[field];
    new NUMBER_TYPES[fieldType].array(bytes.buffer, at, numbers.length).set(numbers);
  };
  const volumes = values.length / voxelCount(grid);
  new DataView(bytes.buffer).setInt32(0, NIFTI_1.bytes, true);
  write('dim', volumes > 1 ? 4 : 3, ...grid.shape, volumes, 1, 1, 1);
  write('datatype', NUMBER_TYPES[type].code);
  write('bitpix', 8 * bytesPerVoxel(type));
  write('pixdim', 1, ...voxelSizesMm(grid), trSeconds);
  write('voxOffset', DATA_OFFSET);
  write('scaling', 1, 0);
  write('units', MM_AND_SECONDS);
  write('formCodes', 0, ALIGNED_TO_ANATOMY);
  write('sform', ...grid.affine);
  if (statistic) {
    write('intent', INTENT_CODES[statistic.kind]);
    write('intentParameters', ...statistic.degrees);
  }
  bytes.set(new TextEncoder().encode('n+1'), NIFTI_1.magic);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), DATA_OFFSET);
  return bytes;
}

/** In a little-endian NIfTI-1 file whose unit of time is the second. */
export function setRepetitionTime(file: Uint8Array, trSeconds: number): void {
  const [at, type] = NIFTI_1.fields.pixdim;
  new DataView(file.buffer, file.byteOffset).setFloat32(at + 4 * bytesPerVoxel(type), trSeconds, true);
}
