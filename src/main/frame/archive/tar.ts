/** Our archives' plain files, of any size. The headers are the tar library's; the contents are streamed by the caller. */
import { Header } from 'tar/header';
import { type ByteSource, readBytes } from '../../../core/formats/bytes.ts';

export interface TarEntry {
  name: string;
  /** Where its content starts in the archive. */
  position: number;
  size: number;
}

const BLOCK = 512;

export function tarHeader(name: string, size: number): Buffer {
  const block = Buffer.alloc(BLOCK);
  new Header({ path: name, size, mode: 0o600, mtime: new Date(), type: 'File' }).encode(block);
  return block;
}

export function* tarFile(name: string, size: number, content: Iterable<Uint8Array>): Generator<Uint8Array> {
  yield tarHeader(name, size);
  yield* content;
  yield new Uint8Array(padded(size) - size);
}

export function tarEnd(): Uint8Array {
  return new Uint8Array(2 * BLOCK);
}

/** The entries up to the end, or up to the first that is damaged or cut short. */
export function* tarEntries(source: ByteSource): Generator<TarEntry> {
  for (let position = BLOCK; position <= source.size;) {
    const { cksumValid, path = '', size = Infinity } = headerIn(readBytes(source, position - BLOCK, BLOCK));
    if (!cksumValid || position + size > source.size) return;
    yield { name: path, position, size };
    position += padded(size) + BLOCK;
  }
}

function headerIn(block: Uint8Array): Header {
  try {
    return new Header(Buffer.from(block));
  } catch {
    // The library throws at bytes that are no number.
    return new Header();
  }
}

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}
