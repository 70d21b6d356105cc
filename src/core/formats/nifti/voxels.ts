import { reverseEach } from '../bytes.ts';

/** NIfTI's code for each number type, and the names by which JavaScript reads it. */
export const NUMBER_TYPES = {
  uint8: { code: 2, array: Uint8Array, getter: 'getUint8' },
  int16: { code: 4, array: Int16Array, getter: 'getInt16' },
  int32: { code: 8, array: Int32Array, getter: 'getInt32' },
  float32: { code: 16, array: Float32Array, getter: 'getFloat32' },
  float64: { code: 64, array: Float64Array, getter: 'getFloat64' },
  int8: { code: 256, array: Int8Array, getter: 'getInt8' },
  uint16: { code: 512, array: Uint16Array, getter: 'getUint16' },
  uint32: { code: 768, array: Uint32Array, getter: 'getUint32' },
  int64: { code: 1024, array: BigInt64Array, getter: 'getBigInt64' },
  uint64: { code: 1280, array: BigUint64Array, getter: 'getBigUint64' },
} as const;

export type NumberType = keyof typeof NUMBER_TYPES;

export interface VoxelEncoding {
  type: NumberType;
  littleEndian: boolean;
  slope: number;
  intercept: number;
}

export function bytesPerVoxel(type: NumberType): number {
  return NUMBER_TYPES[type].array.BYTES_PER_ELEMENT;
}

export function readNumber(view: DataView, at: number, type: NumberType, littleEndian: boolean): number {
  return Number(view[NUMBER_TYPES[type].getter](at, littleEndian));
}

/** Scaled values, with 0 for any that is not a number. Big-endian bytes are turned in place. */
export function decodeVoxels(
  buffer: ArrayBuffer,
  { type, littleEndian, slope, intercept }: VoxelEncoding,
): Float32Array {
  if (!littleEndian) reverseEach(new Uint8Array(buffer), bytesPerVoxel(type));
  const stored = new NUMBER_TYPES[type].array(buffer);
  const values =
    stored instanceof BigInt64Array || stored instanceof BigUint64Array
      ? Float32Array.from(stored, Number)
      : new Float32Array(stored);
  if (slope !== 1 || intercept !== 0)
    for (let i = 0; i < values.length; i++) values[i] = slope * values[i] + intercept;
  if (type.startsWith('float'))
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = 0;
  return values;
}

/** One volume of an image that is whole in memory. */
export function volumeAt(
  file: Uint8Array,
  header: VoxelEncoding & { dataOffset: number },
  voxels: number,
  volume: number,
): Float32Array {
  const size = voxels * bytesPerVoxel(header.type);
  const start = header.dataOffset + volume * size;
  return decodeVoxels(new Uint8Array(file.subarray(start, start + size)).buffer, header);
}
