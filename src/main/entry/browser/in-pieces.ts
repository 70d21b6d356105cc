import { encode } from '../../../shared/codec.ts';

/** CBOR's bytes for a list and a map of unstated length, and for the end of either. */
const [LIST, MAP, END] = [0x9f, 0xbf, 0xff].map((byte) => Uint8Array.of(byte));
const ITEMS_A_PIECE = 2000;
/** An outcome, its value, and a list in that. */
const DEEPEST = 2;

function holdsLongList(value: unknown, depth: number): boolean {
  if (Array.isArray(value)) return value.length > ITEMS_A_PIECE;
  if (depth === DEEPEST || !value || Object.getPrototypeOf(value) !== Object.prototype) return false;
  return Object.values(value).some((item) => holdsLongList(item, depth + 1));
}

/** CBOR that decodes to the same as `encode` gives, without ever holding all of a long list's bytes. */
export function* encodeInPieces(value: unknown, depth = 0): Generator<Uint8Array> {
  if (!holdsLongList(value, depth)) return yield encode(value);
  if (Array.isArray(value)) {
    yield LIST;
    for (let start = 0; start < value.length; start += ITEMS_A_PIECE) {
      // An iterator is encoded as a list of unstated length, whose first and last bytes are not wanted.
      yield encode(value.slice(start, start + ITEMS_A_PIECE).values()).subarray(1, -1);
    }
  } else {
    yield MAP;
    for (const [key, item] of Object.entries(value as object)) {
      yield encode(key);
      yield* encodeInPieces(item, depth + 1);
    }
  }
  yield END;
}
