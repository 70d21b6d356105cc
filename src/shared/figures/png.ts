import { zlibSync } from 'fflate/browser';

const SIGNATURE = [137, 80, 78, 71, 13, 10, 26, 10];
const EIGHT_BIT_RGB = [8, 2, 0, 0, 0];
const DIFFERENCE_FROM_LEFT = 1;

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: Iterable<number>): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  let crc = -1;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return bigEndian(body.length - 4).concat(body, bigEndian(~crc));
}

/** A PNG made without a canvas, so that it is the same in every host. `rgb` runs from the top left. */
export function pngDataUrl(width: number, height: number, rgb: Uint8Array): string {
  const rowBytes = 3 * width;
  const filtered = new Uint8Array(height * (rowBytes + 1));
  for (let row = 0, to = 0; row < height; row++) {
    filtered[to++] = DIFFERENCE_FROM_LEFT;
    for (let i = 0, from = row * rowBytes; i < rowBytes; i++, from++)
      filtered[to++] = rgb[from] - (i < 3 ? 0 : rgb[from - 3]);
  }
  const bytes = SIGNATURE.concat(
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), ...EIGHT_BIT_RGB]),
    chunk('IDAT', zlibSync(filtered, { level: 4 })),
    chunk('IEND', []),
  );
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''))}`;
}
