import { join } from 'node:path';
import { decode, encode } from '../../src/shared/codec.ts';
import { unwrap } from '../../src/shared/outcome.ts';

/** The environment of a process for which `folder` is a share; see share.cjs. */
export function onShare(folder: string, delayMs = 0) {
  return {
    ...process.env,
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'share.cjs'))}`,
    INTERICTAL_SHARE: folder,
    INTERICTAL_SHARE_MS: String(delayMs),
  };
}

/** Calls a running browser host as its window would. */
export function callerOf(url: string) {
  return async ({ name }: { name: string }, input?: unknown) => {
    const response = await fetch(`${url}call/${name}`, { method: 'POST', body: encode(input) });
    return unwrap(decode(new Uint8Array(await response.arrayBuffer())));
  };
}
