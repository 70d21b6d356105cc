/** As much of the tar format as our archives need: plain files with short ASCII names, of any size. */
import { type ByteSource, readBytes } from '../../../core/formats/bytes.ts';

export interface TarEntry {
  name: string;
  /** Where its content starts in the archive. */
  position: number;
  size: number;
}

const BLOCK = 512;
/** Where each field of a ustar header starts. */
const FIELD = { mode: 100, size: 124, time: 136, checksum: 148, type: 156, magic: 257 };
/** Eleven octal digits end at 8 GiB; from there the size is binary, as GNU tar writes it. */
const LARGEST_OCTAL = 8 ** 11 - 1;
const BINARY_MARK = 0x80;

function checksumOf(header: Buffer): number {
  const isBlanked = (at: number): boolean => at >= FIELD.checksum && at < FIELD.type;
  return header.reduce((sum, byte, at) => sum + (isBlanked(at) ? 0x20 : byte), 0);
}

export function tarHeader(name: string, size: number): Buffer {
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, '0');
  header.write(name);
  header.write(octal(0o600, 7), FIELD.mode);
  if (size <= LARGEST_OCTAL) header.write(octal(size, 11), FIELD.size);
  else {
    header[FIELD.size] = BINARY_MARK;
    header.writeBigUInt64BE(BigInt(size), FIELD.size + 4);
  }
  header.write(octal(Math.floor(Date.now() / 1000), 11), FIELD.time);
  header.write('0', FIELD.type);
  header.write('ustar\u000000', FIELD.magic);
  header.write(`${octal(checksumOf(header), 6)}\0 `, FIELD.checksum);
  return header;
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
    const header = Buffer.from(readBytes(source, position - BLOCK, BLOCK));
    const text = (start: number, end: number): string => header.toString('latin1', start, end).split('\0')[0];
    const size =
      header[FIELD.size] === BINARY_MARK
        ? Number(header.readBigUInt64BE(FIELD.size + 4))
        : parseInt(text(FIELD.size, FIELD.time), 8);
    const isSound = parseInt(text(FIELD.checksum, FIELD.type), 8) === checksumOf(header);
    if (!isSound || !(size >= 0 && position + size <= source.size)) return;
    yield { name: text(0, FIELD.mode), position, size };
    position += padded(size) + BLOCK;
  }
}

function padded(size: number): number {
  return Math.ceil(size / BLOCK) * BLOCK;
}
