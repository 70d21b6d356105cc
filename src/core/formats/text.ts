/** Text whose encoding is undeclared or wrongly declared. */
import { type ByteSource, readBytes } from './bytes.ts';
import { guessCodePage, WESTERN } from './code-page.ts';
import { checkLimit } from './stored.ts';

const UTF8 = new TextDecoder('utf-8', { fatal: true });
const SNIFF_BYTES = 512;
const MOST_FIELDS_SNIFFED = 1000;
const FEW_STRAY_BYTES = 3;
const QUOTED_CHARACTERS = 40;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The text, or null when the bytes are not UTF-8. Other encodings are almost never valid UTF-8 by chance. */
function asUtf8(bytes: Uint8Array): string | null {
  try {
    return UTF8.decode(bytes);
  } catch {
    return null;
  }
}

/** The code page of those fields that are not UTF-8, judged together; undefined when all of them are. */
export function codePageOf(fields: readonly Uint8Array[]): string | undefined {
  const others = fields
    .values()
    .filter((bytes) => asUtf8(bytes) === null)
    .take(MOST_FIELDS_SNIFFED)
    .toArray();
  return others.length > 0
    ? guessCodePage(Uint8Array.from(others.flatMap((bytes) => [...bytes.subarray(0, SNIFF_BYTES), 32])))
    : undefined;
}

/**
 * One field of a binary header, or one annotation: UTF-8 where it is valid, else in the given or the likeliest code
 * page. Here and in `decodeText`, accents come back composed, so that texts that look alike are alike.
 */
export function decodeField(bytes: Uint8Array, codePage?: string): string {
  return (asUtf8(bytes) ?? new TextDecoder(codePage ?? guessCodePage(bytes)).decode(bytes)).normalize();
}

export function decodeFields(fields: readonly Uint8Array[], codePage = codePageOf(fields)): string[] {
  return fields.map((bytes) => decodeField(bytes, codePage));
}

/** By the byte-order mark, or by the zero bytes that digits and separators have in UTF-16. */
function wideEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe)
    return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, SNIFF_BYTES);
  const [even, odd] = [0, 1].map((side) => head.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 16) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array): string {
  const points = new Uint32Array(Uint8Array.from(bytes).buffer, 0, bytes.length >> 2).subarray(1);
  return Array.from(points, (point) => String.fromCodePoint(point > 0x10ffff ? 0xfffd : point)).join('');
}

export function isEncoding(name: string): boolean {
  try {
    return Boolean(new TextDecoder(name));
  } catch {
    return false;
  }
}

/** A whole text file. `guessed` is true when it is not valid Unicode and no `codePage` was given for it. */
export function decodeText(bytes: Uint8Array, codePage?: string): { text: string; guessed: boolean } {
  const { text, guessed } = decodeAsStored(bytes, codePage);
  return { text: text.normalize(), guessed };
}

/** A header or a list of notes, which has the same limit as an event table. */
export function wholeText(source: ByteSource, codePage?: string): string {
  checkLimit(source, 'eventTableBytes', source.size);
  return decodeText(readBytes(source), codePage).text;
}

function decodeAsStored(bytes: Uint8Array, codePage?: string): { text: string; guessed: boolean } {
  const wide = wideEncoding(bytes);
  if (wide === 'utf-32le') return { text: decodeUtf32(bytes), guessed: false };
  const unicode = wide ? new TextDecoder(wide).decode(bytes) : asUtf8(bytes);
  if (unicode !== null) return { text: unicode.replace(/^\uFEFF+/, ''), guessed: false };
  const likely =
    codePage ??
    guessCodePage(
      bytes.subarray(
        Math.max(
          0,
          bytes.findIndex((byte) => byte > 127),
        ),
      ),
    );
  // One damaged byte must not turn every accented letter of a UTF-8 file into two wrong ones.
  const lossy = new TextDecoder().decode(bytes);
  const damaged = lossy.split('\uFFFD').length - 1;
  if (
    !codePage &&
    likely === WESTERN &&
    damaged <= FEW_STRAY_BYTES &&
    lossy.replaceAll(/\p{ASCII}/gu, '').length >= 2 * damaged
  ) {
    return { text: lossy, guessed: true };
  }
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = new TextDecoder(likely).decode(bytes.subarray(marked ? 3 : 0));
  return { text, guessed: !codePage };
}

export function linesOf(text: string): string[] {
  return text.split(/\r*\n|\r/);
}

/** A plain number with either decimal mark; NaN for anything else, blank text included. */
export function parseDecimal(text: string): number {
  const plain = text.trim().replace(',', '.');
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Part of a file, made short and printable for a message. */
export function quoted(text: string): string {
  const shown = text.slice(0, QUOTED_CHARACTERS).replaceAll(/\p{Cc}/gu, '?');
  return `"${shown}${text.length > QUOTED_CHARACTERS ? '…' : ''}"`;
}

/** The first few names, and how many more there are. */
export function someOf(names: readonly string[], most = 6): string {
  const more = names.length - most;
  return names.slice(0, most).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
