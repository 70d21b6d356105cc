/** MATLAB's level 5 files, read in place: an array that is not asked for is stepped over, however large. */
import { type ByteSource, bytesSource, fileError, latin1At, readBytes, viewAt } from './bytes.ts';
import type { SampleType } from './samples.ts';
import { decodeField } from './text.ts';

/** Up to `mostBytes` of what a zlib stream, or the start of one, holds; null if it holds more. */
export type Inflate = (packed: Uint8Array, mostBytes: number) => Uint8Array | null;

interface MatSource extends ByteSource {
  littleEndian: boolean;
}

/** A tagged run of bytes. */
interface Element {
  source: MatSource;
  type: number;
  start: number;
  bytes: number;
  next: number;
}

export interface MatArray {
  kind: 'struct' | 'text' | 'numbers' | 'other';
  name: string;
  shape: number[];
  /** The whole array, and where its contents start after the name. */
  element: Element;
  contentStart: number;
}

const HEADER_BYTES = 128;
const TAG_BYTES = 8;
const [MATRIX, COMPRESSED] = [14, 15];
const CLASS = { struct: 2, text: 4, firstNumeric: 6, lastNumeric: 15 };
/** A compressed variable has to be unpacked whole. */
const MOST_UNPACKED_BYTES = 2 ** 30;
/** Enough of a compressed variable to hold its name, and the most that so many bytes can unpack to. */
const PEEK = { bytes: 1000, mostUnpacked: 2 ** 20 };
const MOST_TEXT_BYTES = 4096;

/** By element type: the bytes of one value, and how to read it. */
const READERS: Record<
  number,
  readonly [number, (view: DataView, at: number, littleEndian: boolean) => number]
> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, littleEndian) => view.getInt16(at, littleEndian)],
  4: [2, (view, at, littleEndian) => view.getUint16(at, littleEndian)],
  5: [4, (view, at, littleEndian) => view.getInt32(at, littleEndian)],
  6: [4, (view, at, littleEndian) => view.getUint32(at, littleEndian)],
  7: [4, (view, at, littleEndian) => view.getFloat32(at, littleEndian)],
  9: [8, (view, at, littleEndian) => view.getFloat64(at, littleEndian)],
  12: [8, (view, at, littleEndian) => Number(view.getBigInt64(at, littleEndian))],
  13: [8, (view, at, littleEndian) => Number(view.getBigUint64(at, littleEndian))],
};
const SAMPLE_TYPES: Record<number, SampleType> = {
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  7: 'float32',
  9: 'float64',
};
const WIDE_TEXT = [4, 17];

function elementAt(source: MatSource, position: number, mayBeCut = false): Element {
  const tag = viewAt(source, position, TAG_BYTES);
  const word = tag.getUint32(0, source.littleEndian);
  // Up to four bytes share eight with their tag.
  if (word > 0xffff)
    return {
      source,
      type: word & 0xffff,
      start: position + 4,
      bytes: Math.min(4, word >>> 16),
      next: position + TAG_BYTES,
    };
  const [start, bytes] = [position + TAG_BYTES, tag.getUint32(4, source.littleEndian)];
  if (start + bytes > source.size && !mayBeCut)
    throw fileError(source, 'the file is damaged or cut short inside a MATLAB variable.');
  return {
    source,
    type: word,
    start,
    bytes,
    next: start + (word === COMPRESSED ? bytes : TAG_BYTES * Math.ceil(bytes / TAG_BYTES)),
  };
}

function valuesOf({ source, type, start, bytes }: Element, most: number): number[] {
  const [size, read] = READERS[type] ?? [Infinity];
  const count = Math.min(most, Math.floor(bytes / size));
  const view = viewAt(source, start, count && count * size);
  return Array.from({ length: count }, (_, index) => read(view, index * size, source.littleEndian));
}

function arrayOf(element: Element): MatArray {
  const { source, type, start, bytes } = element;
  if (type !== MATRIX || bytes === 0)
    return { kind: 'other', name: '', shape: [0, 0], element, contentStart: start };
  const flags = elementAt(source, start);
  const arrayClass = valuesOf(flags, 1)[0] & 0xff;
  const shape = elementAt(source, flags.next);
  const name = elementAt(source, shape.next);
  const isNumeric = arrayClass >= CLASS.firstNumeric && arrayClass <= CLASS.lastNumeric;
  return {
    kind:
      arrayClass === CLASS.struct
        ? 'struct'
        : arrayClass === CLASS.text
          ? 'text'
          : isNumeric
            ? 'numbers'
            : 'other',
    name: latin1At(source, name.start, Math.min(name.bytes, MOST_TEXT_BYTES)),
    shape: valuesOf(shape, 8),
    element,
    contentStart: name.next,
  };
}

function contentOf(array: MatArray | undefined, kind: MatArray['kind']): Element | undefined {
  return array?.kind === kind && !array.shape.includes(0)
    ? elementAt(array.element.source, array.contentStart)
    : undefined;
}

export function isLittleEndian(file: ByteSource): boolean {
  return latin1At(file, HEADER_BYTES - 2, 2) === 'IM';
}

function inByteOrder(file: ByteSource, littleEndian: boolean): MatSource {
  return { name: file.name, size: file.size, readInto: (...place) => file.readInto(...place), littleEndian };
}

/** The file's variables by name. Each is unpacked, if it must be, when it is asked for. */
export function readVariables(file: ByteSource, inflate: Inflate): Map<string, () => MatArray> {
  const source = inByteOrder(file, isLittleEndian(file));
  const unpacked = ({ start }: Element, bytes: number, mostBytes: number): MatArray => {
    const content = inflate(readBytes(source, start, Math.min(bytes, mostBytes)), mostBytes);
    if (!content) {
      throw fileError(
        source,
        'a compressed variable is damaged or past the limit of 1 GB. In EEGLAB, save the set as two files, .set and .fdt.',
      );
    }
    return arrayOf(
      elementAt(
        inByteOrder(bytesSource(source.name, content), source.littleEndian),
        0,
        mostBytes === PEEK.mostUnpacked,
      ),
    );
  };
  const variables = new Map<string, () => MatArray>();
  for (let position = HEADER_BYTES; position + TAG_BYTES <= source.size;) {
    const element = elementAt(source, position);
    if (element.bytes === 0) break;
    if (element.type === COMPRESSED) {
      const { name } = unpacked(element, Math.min(element.bytes, PEEK.bytes), PEEK.mostUnpacked);
      variables.set(name, () => unpacked(element, element.bytes, MOST_UNPACKED_BYTES));
    } else variables.set(arrayOf(element).name, () => arrayOf(element));
    position = element.next;
  }
  return variables;
}

/** The same array read into memory at once, for one with many small parts. */
export function inMemory({ element: { source, start, bytes } }: MatArray): MatArray {
  const held = bytesSource(source.name, readBytes(source, start - TAG_BYTES, bytes + TAG_BYTES));
  return arrayOf(elementAt(inByteOrder(held, source.littleEndian), 0));
}

/** The wanted fields of each member of a struct array. */
export function* membersOf(
  array: MatArray | undefined,
  wanted: readonly string[],
): Generator<Map<string, MatArray>> {
  const lengths = contentOf(array, 'struct');
  if (!array || !lengths) return;
  const { source, start, bytes } = array.element;
  const [width] = valuesOf(lengths, 1);
  const list = elementAt(source, lengths.next);
  const count = width > 0 && list.bytes <= 2 ** 20 ? Math.floor(list.bytes / width) : 0;
  const names = Array.from(
    { length: count },
    (_, index) => latin1At(source, list.start + index * width, Math.min(width, 64)).split('\0')[0],
  );
  for (let position = list.next; count > 0 && position < start + bytes;) {
    const member = new Map<string, MatArray>();
    for (const name of names) {
      const element = elementAt(source, position);
      if (wanted.includes(name)) member.set(name, arrayOf(element));
      position = element.next;
    }
    yield member;
  }
}

/** The first values, column by column. */
export function numbersOf(array: MatArray | undefined, most: number): number[] {
  const content = contentOf(array, 'numbers');
  return content ? valuesOf(content, most) : [];
}

/** The first value; NaN when there is none. */
export function numberOf(array: MatArray | undefined): number {
  return numbersOf(array, 1)[0] ?? NaN;
}

/** Text, or a number as text; empty for anything else. */
export function textOf(array: MatArray | undefined): string {
  const content = contentOf(array, 'text');
  if (!content) return Number.isNaN(numberOf(array)) ? '' : String(numberOf(array));
  const bytes = readBytes(content.source, content.start, Math.min(content.bytes, MOST_TEXT_BYTES));
  const text = WIDE_TEXT.includes(content.type)
    ? new TextDecoder('utf-16le').decode(bytes)
    : decodeField(bytes);
  return text.replaceAll('\0', '').normalize().trim();
}

/** Where a numeric array's values lie; undefined for a type that cannot be decoded as samples. */
export function samplesIn(
  array: MatArray,
): { source: ByteSource; type: SampleType; start: number; bytes: number } | undefined {
  const content = contentOf(array, 'numbers');
  return content && SAMPLE_TYPES[content.type] && { ...content, type: SAMPLE_TYPES[content.type] };
}
