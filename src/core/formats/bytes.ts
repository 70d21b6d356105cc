import { InputError } from '../errors.ts';

/** A file, as the parsers see it. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** Fills `target` from `position`, or throws an `InputError`. */
  readInto(target: Uint8Array, position: number): void;
}

/** Up to `length` bytes: fewer where the file ends, so a declared size never sets an allocation. */
export function readBytes(source: ByteSource, position = 0, length = source.size): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  source.readInto(bytes, position);
  return bytes;
}

export function fileError(file: { name: string }, cause: string): InputError {
  return new InputError(`${file.name}: ${cause}`);
}
