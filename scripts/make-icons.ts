/** Draws the installers' icons in build/ from the window's own. Run it when icon.svg changes. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findChromium } from '../test/support/chromium.ts';

const ROOT = join(import.meta.dirname, '..');
const ICO_SIZES = [16, 24, 32, 48, 64, 256];
const ICNS_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 };
/** Icons on macOS leave this share of each side clear. */
const MAC_MARGIN = 0.1;

const browser = await chromium.launch({ executablePath: findChromium() });
const page = await browser.newPage();
const svg = readFileSync(join(ROOT, 'src/renderer/public/icon.svg'), 'utf8');

async function png(size: number, margin = 0): Promise<Buffer> {
  await page.setViewportSize({ width: size, height: size });
  await page.setContent(`<body style="margin:${margin * size}px;line-height:0">${svg}</body>`);
  return page.screenshot({ omitBackground: true });
}

/** A six-byte header, sixteen bytes about each image, then the images. */
async function ico(): Promise<Buffer> {
  const head = Buffer.alloc(6 + 16 * ICO_SIZES.length);
  head.writeUInt16LE(1, 2);
  head.writeUInt16LE(ICO_SIZES.length, 4);
  const parts: Buffer[] = [head];
  for (const [index, size] of ICO_SIZES.entries()) {
    const image = await png(size);
    const entry = head.subarray(6 + 16 * index);
    entry.set([size % 256, size % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(image.length, 8);
    entry.writeUInt32LE(Buffer.concat(parts).length, 12);
    parts.push(image);
  }
  return Buffer.concat(parts);
}

/** The file, and each image in it, is a four-letter type, its own length, and the content. */
async function icns(): Promise<Buffer> {
  const chunk = (type: string, content: Buffer): Buffer => {
    const head = Buffer.from(`${type}\0\0\0\0`);
    head.writeUInt32BE(head.length + content.length, 4);
    return Buffer.concat([head, content]);
  };
  const images: Buffer[] = [];
  for (const [type, size] of Object.entries(ICNS_SIZES))
    images.push(chunk(type, await png(size, MAC_MARGIN)));
  return chunk('icns', Buffer.concat(images));
}

writeFileSync(join(ROOT, 'build/icon.png'), await png(512));
writeFileSync(join(ROOT, 'build/icon.ico'), await ico());
writeFileSync(join(ROOT, 'build/icon.icns'), await icns());
await browser.close();
