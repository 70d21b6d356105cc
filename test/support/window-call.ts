import type { Page } from '@playwright/test';
import { decode, encode } from '../../src/shared/codec.ts';
import { unwrap } from '../../src/shared/outcome.ts';

/** Calls the main process as the window would, under either host: to set a scene, or to read what was stored. */
export async function callFrom(page: Page, { name }: { name: string }, input?: unknown) {
  if (await page.evaluate(() => 'interictal' in window)) {
    return unwrap(
      await page.evaluate((given) => window.interictal.call(given.name, given.input), { name, input }),
    );
  }
  const answer = await page.evaluate(
    async ([path, body]) => {
      const response = await fetch(path, { method: 'POST', body: Uint8Array.fromBase64(body) });
      return new Uint8Array(await response.arrayBuffer()).toBase64();
    },
    [`call/${name}`, Buffer.from(encode(input)).toString('base64')],
  );
  return unwrap(decode(Buffer.from(answer, 'base64')));
}
