/** Writes a simulated run as a scanner would: one DICOM file for each slice of each volume. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COARSE_GRID } from './fmri.ts';

const MR_IMAGE = '1.2.840.10008.5.1.4.1.1.4';

/** In the explicit little-endian syntax. */
function element(group: number, number: number, type: string, value: string | number | Uint8Array) {
  const text = String(value);
  const data =
    value instanceof Uint8Array
      ? value
      : type === 'US'
        ? new Uint8Array(Uint16Array.of(Number(value)).buffer)
        : Buffer.from(text + (text.length % 2 ? (type === 'UI' ? '\0' : ' ') : ''), 'latin1');
  const head = Buffer.alloc(type === 'OW' ? 12 : 8);
  head.writeUInt16LE(group, 0);
  head.writeUInt16LE(number, 2);
  head.write(type, 4);
  if (type === 'OW') head.writeUInt32LE(data.length, 8);
  else head.writeUInt16LE(data.length, 6);
  return Buffer.concat([head, data]);
}

/** Gives the path of a slice of a volume, both counted from 1. */
export function writeDicomSeries(
  folder: string,
  volumes: Float32Array[],
  {
    series = 3,
    description = 'ep2d_bold',
    name = 'Doe^Jane',
    echoMs = 30,
    echo = 1,
    grid = COARSE_GRID,
  } = {},
) {
  mkdirSync(folder, { recursive: true });
  const [columns, rows, slices] = grid.shape;
  const { affine } = grid;
  const pathOf = (volume: number, slice: number) => join(folder, `S${series}E${echo}V${volume}I${slice}`);
  volumes.forEach((values, volume) => {
    for (let slice = 0; slice < slices; slice++) {
      const instance = volume * slices + slice + 1;
      const pixels = Uint16Array.from(
        values.subarray(slice * rows * columns, (slice + 1) * rows * columns),
        (value) => Math.max(0, Math.round(value)),
      );
      // DICOM's x runs to the left and its y to the back.
      const position = [-affine[3], -affine[7], affine[11] + slice * affine[10]];
      const elements = [
        element(2, 0x10, 'UI', '1.2.840.10008.1.2.1'),
        element(8, 8, 'CS', 'ORIGINAL\\PRIMARY\\M'),
        element(8, 0x16, 'UI', MR_IMAGE),
        element(8, 0x18, 'UI', `2.25.${series}.${echo}.${instance}`),
        element(8, 0x20, 'DA', '20240305'),
        element(8, 0x30, 'TM', '091400'),
        element(8, 0x60, 'CS', 'MR'),
        element(8, 0x103e, 'LO', description),
        element(0x10, 0x10, 'PN', name),
        element(0x18, 0x50, 'DS', affine[10]),
        element(0x18, 0x80, 'DS', 2000),
        element(0x18, 0x81, 'DS', echoMs),
        element(0x18, 0x86, 'IS', echo),
        element(0x20, 0xd, 'UI', '2.25.1'),
        element(0x20, 0xe, 'UI', `2.25.${series}`),
        element(0x20, 0x11, 'IS', series),
        element(0x20, 0x12, 'IS', volume + 1),
        element(0x20, 0x13, 'IS', instance),
        element(0x20, 0x32, 'DS', position.join('\\')),
        element(0x20, 0x37, 'DS', '-1\\0\\0\\0\\-1\\0'),
        element(0x28, 2, 'US', 1),
        element(0x28, 0x10, 'US', rows),
        element(0x28, 0x11, 'US', columns),
        element(0x28, 0x30, 'DS', `${affine[5]}\\${affine[0]}`),
        element(0x28, 0x100, 'US', 16),
        element(0x28, 0x101, 'US', 16),
        element(0x28, 0x103, 'US', 0),
        element(0x7fe0, 0x10, 'OW', new Uint8Array(pixels.buffer)),
      ];
      writeFileSync(
        pathOf(volume + 1, slice + 1),
        Buffer.concat([Buffer.alloc(128), Buffer.from('DICM'), ...elements]),
      );
    }
  });
  return pathOf;
}
