import { InputError } from '../errors.ts';

/** `count` runs of `length` bytes that start `stride` apart. */
export interface Slots {
  position: number;
  stride: number;
  length: number;
  count: number;
}

/** A file, as the parsers see it. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** Fills `target` from `position`, or throws an `InputError`. */
  readInto(target: Uint8Array, position: number): void;
  /** The slots end to end, where a source has a quicker way than to read each. */
  gather?(slots: Slots): Uint8Array;
}

/** Up to `length` bytes: fewer where the file ends, so a declared size never sets an allocation. */
export function readBytes(source: ByteSource, position = 0, length = source.size): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  source.readInto(bytes, position);
  return bytes;
}

/** Exactly `length` bytes of a binary header, which is damaged if it points outside the file. */
export function viewAt(source: ByteSource, position: number, length: number): DataView<ArrayBuffer> {
  if (position + length > source.size)
    throw fileError(
      source,
      `the file is damaged or cut short: it has ${source.size} bytes, and its header needs ${position + length}.`,
    );
  return new DataView(readBytes(source, position, length).buffer);
}

/** A short run of bytes with one character for each, to be matched against signatures. */
export function latin1At(source: ByteSource, position: number, length: number): string {
  return String.fromCharCode(...readBytes(source, position, length));
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    readInto: (target, position) => target.set(bytes.subarray(position, position + target.length)),
  };
}

export function fileError(file: { name: string }, cause: string): InputError {
  return new InputError(`${file.name}: ${cause}`);
}

/** Turns the byte order of numbers of this width, in place. */
export function reverseEach(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
