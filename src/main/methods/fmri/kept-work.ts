/** Preprocessing kept on disk, so that a change of events costs only the fit. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { decode, encode } from '../../../shared/codec.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';

/** A file holds one large array as it lies in memory, then the rest as CBOR, then the length of that CBOR. */
const LENGTH_BYTES = 4;

/** Changes whenever one of the files is written again. */
export function stampOf(paths: readonly string[]): unknown {
  return paths.map((path) => {
    const { size, mtimeMs } = statSync(path);
    return [path, size, mtimeMs];
  });
}

/** What `make` gave when it last had this recipe, or else what it gives now. A null `file` keeps nothing. */
export async function keptOr<Work extends object>(
  file: string | null,
  recipe: unknown,
  make: () => Promise<Work>,
): Promise<Work> {
  if (!file) return make();
  const key = JSON.stringify(recipe);
  const kept = existsSync(file) && readKept<Work>(file, key);
  if (kept) return kept;
  const work: Work & { signal?: Float32Array } = await make();
  const { signal = new Float32Array(), ...rest } = work;
  const tail = encode({ key, rest, signalLength: signal.length });
  const length = new Uint8Array(Uint32Array.of(tail.length).buffer);
  writeAtomically(file, [new Uint8Array(signal.buffer, signal.byteOffset, signal.byteLength), tail, length]);
  return work;
}

function readKept<Work>(file: string, key: string): Work | undefined {
  try {
    const bytes = readFileSync(file);
    const end = bytes.length - LENGTH_BYTES;
    const start = end - bytes.readUint32LE(end);
    const kept = decode<{ key: string; rest: Work; signalLength: number }>(bytes.subarray(start, end));
    if (kept.key !== key || start !== Float32Array.BYTES_PER_ELEMENT * kept.signalLength) return undefined;
    return start === 0
      ? kept.rest
      : { ...kept.rest, signal: new Float32Array(bytes.buffer, bytes.byteOffset, kept.signalLength) };
  } catch {
    // A damaged file is simply made again.
    return undefined;
  }
}
