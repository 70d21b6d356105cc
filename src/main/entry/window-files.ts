import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { installedPath } from '../frame/installation.ts';

/**
 * The window may load its own files and nothing else. Inline styles are allowed because the widget and chart
 * libraries position things with them; inline scripts are not.
 */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self' data: blob:",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** One of the built renderer's files, with the headers that both hosts send; undefined when there is none. */
export async function windowFile(
  name: string,
): Promise<{ body: Uint8Array<ArrayBuffer>; headers: Record<string, string> } | undefined> {
  const folder = installedPath('out', 'renderer');
  const path = join(folder, name || 'index.html');
  const body = path.startsWith(folder + sep) ? await readFile(path).catch(() => undefined) : undefined;
  const headers = {
    'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
    'Content-Security-Policy': CONTENT_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
  };
  return body && { body, headers };
}
