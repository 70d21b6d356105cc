/** The MATLAB file in which old versions of SPM kept the position of an Analyze image. */
import { Unzlib } from 'fflate/browser';
import { type Affine, compose, determinant, scaleAndShift, translation } from '../../space/affine.ts';
import { type ByteSource, bytesSource, latin1At, viewAt } from '../bytes.ts';
import { numbersOf, readVariables } from '../mat-file.ts';
import { bytesPerVoxel, type NumberType, readNumber } from './voxels.ts';

type Variables = Map<string, number[]>;

const LEVEL_4_TYPES: NumberType[] = ['float64', 'float32', 'int32', 'int16', 'uint16', 'uint8'];
const MATRIX_VALUES = 16;

/** Null when the file holds no usable matrix. `mat` includes Analyze's left-right flip; the older `M` does not. */
export function affineFromMatFile(bytes: Uint8Array): Affine | null {
  const source = bytesSource('', bytes);
  let variables: Variables;
  try {
    variables = latin1At(source, 0, 6) === 'MATLAB' ? readLevel5(source) : readLevel4(source);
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

function readLevel4(source: ByteSource): Variables {
  const view = viewAt(source, 0, source.size);
  const littleEndian = view.getUint32(0, true) < 1000;
  const variables: Variables = new Map();
  for (let at = 0; at + 20 < source.size;) {
    const [kind, rows, columns, , nameLength] = [0, 4, 8, 12, 16].map((field) =>
      view.getUint32(at + field, littleEndian),
    );
    const type = LEVEL_4_TYPES[Math.floor(kind / 10) % 10];
    const start = at + 20 + nameLength;
    const name = latin1At(source, at + 20, nameLength - 1);
    const values = Array.from({ length: Math.min(MATRIX_VALUES, rows * columns) }, (_, i) =>
      readNumber(view, start + i * bytesPerVoxel(type), type, littleEndian),
    );
    variables.set(name, values);
    at = start + rows * columns * bytesPerVoxel(type);
  }
  return variables;
}

function readLevel5(source: ByteSource): Variables {
  const variables = readVariables(source, inflate);
  const wanted = ['mat', 'M'].filter((name) => variables.has(name));
  return new Map(wanted.map((name) => [name, numbersOf(variables.get(name)!(), MATRIX_VALUES)]));
}

/** The stream's start alone is enough for a variable's name. */
function inflate(packed: Uint8Array): Uint8Array {
  let content: Uint8Array = new Uint8Array();
  new Unzlib((part) => (content = part)).push(packed);
  return content;
}
