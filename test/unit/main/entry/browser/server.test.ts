import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { afterAll, expect, test } from 'vitest';
import { startBrowserHost } from '../../../../../src/main/entry/browser/server.ts';
import { decode, encode } from '../../../../../src/shared/codec.ts';
import { scratchFolder } from '../../../../support/data.ts';

const folder = scratchFolder();
const host = await startBrowserHost(folder.path);
const { hostname, port, pathname: home, origin } = new URL(host.url);
afterAll(() => host.close().then(folder[Symbol.dispose]));

function ask(path, { headers = {}, body = undefined } = {}) {
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, headers, method: body ? 'POST' : 'GET' }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await buffer(response) }),
    )
      .on('error', reject)
      .end(body);
  });
}

const listing = { body: encode(undefined) };

test('the page is served on loopback under a policy that allows nothing from outside', async () => {
  const { status, headers } = await ask(home);
  expect([hostname, status]).toEqual(['127.0.0.1', 200]);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
});

test('the address still leads to the page without its last slash', async () => {
  expect(await ask(home.slice(0, -1))).toMatchObject({ status: 302, headers: { location: home } });
});

test('a call from the page is answered', async () => {
  expect(decode((await ask(`${home}call/studies.list`, { ...listing, headers: { origin } })).body)).toEqual({
    value: [],
  });
});

test.each([
  ['no token', '/', {}],
  ['no token on a call', '/call/studies.list', listing],
  ['no token on the pushes', '/pushes', {}],
  ['a wrong token', `/${'a'.repeat(home.length - 2)}/call/studies.list`, listing],
  ['a foreign Host', home, { headers: { host: `clinic.example:${port}` } }],
  [
    'a foreign Origin',
    `${home}call/studies.list`,
    { ...listing, headers: { origin: 'https://clinic.example' } },
  ],
])('a request with %s is refused', async (_, path, options) => {
  expect((await ask(path, options)).status).toBe(403);
});

test("nothing outside the window's own folder is served", async () => {
  expect((await ask(`${home}../../package.json`)).status).toBe(404);
});

test('a malformed call is answered with a failure, and the host carries on', async () => {
  expect((await ask(`${home}call/studies.list`, { body: Uint8Array.of(0x5b, 0xff) })).status).toBe(400);
  const { body } = await ask(`${home}call/studies.openFile`, { body: encode({ path: 7 }) });
  expect(decode(body).failure.message).toMatch(/malformed/);
});

test('a port that is taken is named', async () => {
  using other = scratchFolder();
  await expect(startBrowserHost(other.path, Number(port))).rejects.toThrow(`Port ${port} cannot be used`);
});
