/** Finds an image's files on disk and streams its volumes. */
import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../../../core/errors.ts';
import { type Image, voxelCount } from '../../../core/space/grid.ts';
import {
  type ImageHeader,
  LONGEST_HEADER_BYTES,
  parseImageHeader,
} from '../../../core/formats/nifti/header.ts';
import { affineFromMatFile } from '../../../core/formats/nifti/spm-position.ts';
import { bytesPerVoxel, decodeVoxels } from '../../../core/formats/nifti/voxels.ts';
import { inheritedSidecars } from './bids-names.ts';

export interface ImageFile extends ImageHeader {
  name: string;
  path: string;
  dataPath: string;
}

const IMAGE_ENDING = /\.(nii|hdr|img)(\.gz)?$/i;
const GZIP_MAGIC = 0x1f8b;
/** Deflate cannot pack more tightly than this. */
const BEST_COMPRESSION = 1032;
const CHUNK_BYTES = 1 << 20;

export function isImageName(path: string): boolean {
  return IMAGE_ENDING.test(path);
}

export function withoutEnding(path: string): string {
  return path.replace(IMAGE_ENDING, '');
}

/** The file beside an image that has the same name and one of these endings, in either case. */
export function besideImage(path: string, ...endings: string[]): string | undefined {
  return endings
    .flatMap((ending) => [ending, ending.toUpperCase()])
    .map((ending) => withoutEnding(path) + ending)
    .find(existsSync);
}

/** One path for each image, where a pair may have been named by both of its files. */
export function distinctImages(paths: readonly string[]): string[] {
  const headers = new Set(paths.filter((path) => /\.hdr(\.gz)?$/i.test(path)).map(withoutEnding));
  return paths.filter((path) => !(/\.img(\.gz)?$/i.test(path) && headers.has(withoutEnding(path))));
}

export function imagesInFolder(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => isImageName(name) && !name.startsWith('.'));
  return distinctImages(names.map((name) => join(folder, name)));
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** An image's sidecars, ending with its own. */
export function sidecarsOf(path: string): string[] {
  const own = besideImage(path, '.json');
  return [...inheritedSidecars(path).filter((file) => !own || file !== resolve(own)), ...(own ? [own] : [])];
}

/** Every file of an image (header, voxels, position and sidecars), or of a folder of them. */
export function imageFilesOf(path: string): string[] {
  if (isFolder(path))
    return readdirSync(path)
      .filter((name) => /\.(nii|hdr|img|mat|json)(\.gz)?$/i.test(name))
      .sort()
      .map((name) => join(path, name));
  const isPair = /\.(hdr|img)(\.gz)?$/i.test(path);
  const own = isPair
    ? [besideImage(path, '.hdr', '.hdr.gz'), besideImage(path, '.img', '.img.gz'), besideImage(path, '.mat')]
    : [path];
  return [...own, ...sidecarsOf(path)].filter((file) => file !== undefined);
}

async function isGzipped(path: string): Promise<boolean> {
  try {
    await using file = await open(path);
    return (await file.read(Buffer.alloc(2), 0, 2, 0)).buffer.readUint16BE() === GZIP_MAGIC;
  } catch (error) {
    if (!existsSync(path)) throw new InputError(`${path} does not exist.`);
    throw new InputError(`${path} cannot be read: ${isFolder(path) ? 'it is a folder' : messageOf(error)}.`);
  }
}

/** A compressed file that stops early just ends, so that the caller can say how much was there. */
async function* chunksOf(path: string, chunkBytes: number): AsyncGenerator<Buffer> {
  const gzipped = await isGzipped(path);
  const file = createReadStream(path, { highWaterMark: chunkBytes });
  const stream: Readable = gzipped ? pipeline(file, createGunzip({ chunkSize: chunkBytes }), () => {}) : file;
  try {
    yield* stream;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR') return;
    throw new InputError(`${basename(path)} is damaged: ${messageOf(error)}.`);
  }
}

async function readHeader(path: string): Promise<ImageHeader> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of chunksOf(path, 4096)) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length >= LONGEST_HEADER_BYTES) break;
  }
  return parseImageHeader(bytes, basename(path));
}

export async function openImage(given: string): Promise<ImageFile> {
  const partner = (...endings: string[]): string => {
    const found = besideImage(given, ...endings);
    if (!found)
      throw new InputError(
        `${basename(given)} needs its ${endings[0]} file, which is not in ${dirname(given)}.`,
      );
    return found;
  };
  const path = /\.img(\.gz)?$/i.test(given) && existsSync(given) ? partner('.hdr', '.hdr.gz') : given;
  const header = await readHeader(path);
  const image = {
    ...header,
    name: basename(path),
    path,
    dataPath: header.paired ? partner('.img', '.img.gz') : path,
  };
  const room =
    statSync(image.dataPath).size * ((await isGzipped(image.dataPath)) ? BEST_COMPRESSION : 1) -
    image.dataOffset;
  if (room < image.volumes * volumeBytes(image))
    throw cutShort(image, Math.max(0, Math.floor(room / volumeBytes(image))));
  return image.orientation === 'assumed' ? withAssumedSides(image) : image;
}

function withAssumedSides(image: ImageFile): ImageFile {
  const matFile = image.format === 'Analyze' && besideImage(image.path, '.mat');
  const affine = (matFile && affineFromMatFile(readFileSync(matFile))) || image.grid.affine;
  const warning = `${image.name} does not say which side is left. It is taken to run from right to left, as Analyze files do: check the sides against a known landmark.`;
  return { ...image, grid: { ...image.grid, affine }, warnings: [...image.warnings, warning] };
}

function volumeBytes({ grid, type }: ImageFile): number {
  return voxelCount(grid) * bytesPerVoxel(type);
}

function cutShort({ dataPath, volumes }: ImageFile, whole: number): InputError {
  const held = volumes === 1 ? 'only part of its voxels' : `${whole} of its ${volumes} volumes`;
  return new InputError(
    `${basename(dataPath)} is cut short: it holds ${held}. Copy it again from its source.`,
  );
}

/** The size of a compressed file says little, so this unpacks it to its end. */
export async function requireWhole(image: ImageFile): Promise<void> {
  if (!(await isGzipped(image.dataPath))) return;
  let bytes = 0;
  for await (const chunk of chunksOf(image.dataPath, CHUNK_BYTES)) bytes += chunk.length;
  const whole = Math.max(0, Math.floor((bytes - image.dataOffset) / volumeBytes(image)));
  if (whole < image.volumes) throw cutShort(image, whole);
}

export async function* readVolumes(image: ImageFile): AsyncGenerator<Float32Array> {
  const bytes = new Uint8Array(volumeBytes(image));
  let [toSkip, filled, done] = [image.dataOffset, 0, 0];
  // Reading on to the end lets the checksum of a compressed file be tested.
  for await (const chunk of chunksOf(image.dataPath, CHUNK_BYTES)) {
    let at = Math.min(toSkip, chunk.length);
    toSkip -= at;
    while (at < chunk.length && done < image.volumes) {
      const copied = chunk.copy(bytes, filled, at);
      at += copied;
      filled = (filled + copied) % bytes.length;
      if (filled > 0) continue;
      done++;
      yield decodeVoxels(bytes.buffer, image);
    }
  }
  if (done < image.volumes) throw cutShort(image, done);
}

/** An image of one volume, such as a T1 or a mask. */
export async function openSingleImage(path: string): Promise<ImageFile> {
  const image = await openImage(path);
  if (image.volumes > 1)
    throw new InputError(`${image.name} holds ${image.volumes} volumes, where a single image is needed.`);
  return image;
}

export async function readSingleImage(image: ImageFile): Promise<Image> {
  const [values] = await Array.fromAsync(readVolumes(image));
  return { grid: image.grid, values };
}
