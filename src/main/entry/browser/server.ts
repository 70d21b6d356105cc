/** The browser host: the same window and calls as in Electron, over HTTP on this computer only. */
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../../../core/errors.ts';
import { READER_HEADER } from '../../../shared/api/bridge.ts';
import { decode } from '../../../shared/codec.ts';
import { type Application, startApplication } from '../application.ts';
import { windowFile } from '../window-files.ts';
import { heldYoungHeap } from '../young-heap.ts';
import { encodeInPieces } from './in-pieces.ts';
import { openWithSystem } from './system-open.ts';

// Importing this module would load all that it offers, a WebSocket client too, which takes a tenth of a second.
const { createServer } = process.getBuiltinModule('node:http');

const LOOPBACK = '127.0.0.1';
const LARGE_CALL_BYTES = 4 * 1024 * 1024;
const LARGEST_CALL_BYTES = 512 * 1024 * 1024;

interface BrowserHost {
  /** Its first path segment is the launch's token, so every request that the page makes carries it. */
  url: string;
  application: Application;
  close(): Promise<void>;
}

export async function startBrowserHost(dataFolder: string, port = 0): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const listeners = new Set<ServerResponse>();
  const application = startApplication(dataFolder, {
    kind: 'browser',
    push: (message) =>
      listeners.forEach((listener) => listener.write(`data: ${JSON.stringify(message)}\n\n`)),
    reveal: (path) => openWithSystem(dirname(path)),
  });

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const [, given = '', ...parts] = (request.url ?? '').split('?')[0].split('/');
    if (!isOwnPage(request) || !isSameToken(given, token)) {
      return response.writeHead(403).end('Open Interictal at the address that it printed when it started.\n');
    }
    // Without its last slash, the page would ask for its files beside the token and not under it.
    if (parts.length === 0) return response.writeHead(302, { Location: `/${token}/` }).end();
    if (request.method === 'POST' && parts[0] === 'call') {
      if (!(Number(request.headers['content-length']) <= LARGEST_CALL_BYTES))
        return response.writeHead(413).end();
      using _heap = Number(request.headers['content-length']) > LARGE_CALL_BYTES ? heldYoungHeap() : null;
      const reader = request.headers[READER_HEADER];
      const outcome = await application.call(
        parts[1],
        decode(await bodyOf(request)),
        typeof reader === 'string' ? decodeURIComponent(reader) : undefined,
      );
      response.writeHead(200, { 'Content-Type': 'application/cbor', 'Cache-Control': 'no-store' });
      return await pipeline(encodeInPieces(outcome), response);
    }
    if (parts[0] === 'pushes') {
      response
        .writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' })
        .flushHeaders();
      listeners.add(response);
      return response.on('close', () => listeners.delete(response));
    }
    const file = await windowFile(parts.join('/'));
    return file ? response.writeHead(200, file.headers).end(file.body) : response.writeHead(404).end();
  }

  const server = createServer({ keepAliveTimeout: 600_000 }, (request, response) => {
    respond(request, response).catch((error: unknown) => {
      if (!response.headersSent) response.writeHead(400);
      response.end(messageOf(error));
    });
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    await application.close();
    throw new InputError(`Port ${port} cannot be used (${messageOf(error)}). Choose another with --port.`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    application,
    async close() {
      server.close().closeAllConnections();
      await application.close();
    },
  };
}

/** Node's own ways of gathering a stream hold it two or three times over. */
async function bodyOf(request: IncomingMessage): Promise<Uint8Array> {
  const body = Buffer.alloc(Number(request.headers['content-length']));
  let filled = 0;
  for await (const chunk of request) filled += chunk.copy(body, filled);
  return body;
}

/** The Host check defeats DNS rebinding; the Origin check, requests made by another site's page. */
function isOwnPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const isOwnHost = host === `${LOOPBACK}:${socket.localPort}` || host === `localhost:${socket.localPort}`;
  return isOwnHost && (origin === undefined || origin === `http://${host}`);
}

function isSameToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}
