/** The MATLAB file in which old versions of SPM kept the position of an Analyze image. */
import { unzlibSync } from 'fflate/browser';
import { type Affine, compose, determinant, scaleAndShift, translation } from '../../space/affine.ts';
import { bytesPerVoxel, type NumberType, readNumber } from './voxels.ts';

type Variables = Map<string, number[]>;

const LEVEL_4_TYPES: NumberType[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];
const LEVEL_5_TYPES: Record<number, NumberType> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
};
const LEVEL_5_HEADER_BYTES = 128;
const MATRIX = 14;
const COMPRESSED = 15;
const MATRIX_VALUES = 16;

/** Null when the file holds no usable matrix. `mat` includes Analyze's left-right flip; the older `M` does not. */
export function affineFromMatFile(bytes: Uint8Array): Affine | null {
  let variables: Variables;
  try {
    variables = text(bytes.subarray(0, 6)) === 'MATLAB' ? readLevel5(bytes) : readLevel4(bytes);
  } catch {
    return null;
  }
  const columns = variables.get('mat') ?? variables.get('M');
  if (columns?.length !== MATRIX_VALUES) return null;
  const fromOne = Array.from({ length: 12 }, (_, at) => columns[4 * (at % 4) + (at >> 2)]);
  const flip = scaleAndShift([variables.has('mat') ? 1 : -1, 1, 1], [0, 0, 0]);
  const affine = compose(flip, fromOne, translation([1, 1, 1]));
  return affine.every(Number.isFinite) && determinant(affine) !== 0 ? affine : null;
}

function text(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function firstValues(bytes: Uint8Array, type: NumberType, littleEndian: boolean): number[] {
  const length = Math.min(MATRIX_VALUES, Math.floor(bytes.length / bytesPerVoxel(type)));
  return Array.from({ length }, (_, i) =>
    readNumber(viewOf(bytes), i * bytesPerVoxel(type), type, littleEndian),
  );
}

function readLevel4(bytes: Uint8Array): Variables {
  const view = viewOf(bytes);
  const littleEndian = view.getUint32(0, true) < 1000;
  const variables: Variables = new Map();
  for (let at = 0; at + 20 < bytes.length;) {
    const [kind, rows, columns, , nameLength] = [0, 4, 8, 12, 16].map((field) =>
      view.getUint32(at + field, littleEndian),
    );
    const type = LEVEL_4_TYPES[Math.floor(kind / 10) % 10];
    const start = at + 20 + nameLength;
    const name = text(bytes.subarray(at + 20, start - 1));
    at = start + rows * columns * bytesPerVoxel(type);
    variables.set(name, firstValues(bytes.subarray(start, at), type, littleEndian));
  }
  return variables;
}

function readLevel5(bytes: Uint8Array): Variables {
  const littleEndian = text(bytes.subarray(LEVEL_5_HEADER_BYTES - 2, LEVEL_5_HEADER_BYTES)) === 'IM';
  const variables: Variables = new Map();
  for (const stored of elementsOf(bytes.subarray(LEVEL_5_HEADER_BYTES), littleEndian)) {
    const [element] =
      stored.kind === COMPRESSED ? elementsOf(unzlibSync(stored.data), littleEndian) : [stored];
    if (element.kind !== MATRIX) continue;
    const [, , name, values] = elementsOf(element.data, littleEndian);
    const type = LEVEL_5_TYPES[values?.kind];
    if (type) variables.set(text(name.data), firstValues(values.data, type, littleEndian));
  }
  return variables;
}

function* elementsOf(
  bytes: Uint8Array,
  littleEndian: boolean,
): Generator<{ kind: number; data: Uint8Array }> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length;) {
    const tag = view.getUint32(at, littleEndian);
    // Up to four bytes of data share eight bytes with their tag.
    const small = tag > 0xffff;
    const length = small ? tag >>> 16 : view.getUint32(at + 4, littleEndian);
    const start = at + (small ? 4 : 8);
    yield { kind: tag & 0xffff, data: bytes.subarray(start, start + length) };
    at = small ? at + 8 : start + (tag === COMPRESSED ? length : 8 * Math.ceil(length / 8));
  }
}
