/** A laboratory's atlas and a patient's segmentation, as they lie on the disk. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Atlas } from '../../../core/anatomy/atlas.ts';
import { parseLabelTable } from '../../../core/anatomy/label-table.ts';
import type { Labelling } from '../../../core/anatomy/parcels.ts';
import { freeSurferRegions } from '../../../core/anatomy/regions.ts';
import { InputError } from '../../../core/errors.ts';
import { decodeMgh } from '../../../core/formats/mgh.ts';
import { decodeText, someOf } from '../../../core/formats/text.ts';
import { evenlySpaced, type Image } from '../../../core/space/grid.ts';
import {
  imagesInFolder,
  isFolder,
  openImage,
  openSingleImage,
  readSingleImage,
} from '../../frame/files/image-files.ts';

const TABLE_ENDING = /\.(tsv|csv|xml|txt)$/i;
const NOT_TABLES = /^(\.|licen[cs]e|readme|changes|copying)/i;
const NOT_TEMPLATES = /mask|prob(seg|-)|T2|PD/;
const MOST_IMAGES = 12;
/** In a label image most voxels equal the next one; in a picture hardly any do. */
const LABELS_ALIKE_SHARE = 0.55;
const LEAST_KNOWN_SHARE = 0.5;
const SAMPLED_VOXELS = 200_003;
const LARGEST_MGH_BYTES = 2 ** 30;
const NEEDED = 'An atlas is a folder with a T1 template, a label image and a table of names.';

/** The files of a folder that may belong to its atlas. */
export function atlasFilesIn(folder: string): { images: string[]; tables: string[] } {
  if (!isFolder(folder)) throw new InputError(`${folder} is not a folder. ${NEEDED}`);
  const images = imagesInFolder(folder).filter((path) => !NOT_TEMPLATES.test(basename(path)));
  if (images.length > MOST_IMAGES)
    throw new InputError(
      `${folder} holds ${images.length} images. Give the atlas a folder of its own. ${NEEDED}`,
    );
  const tables = readdirSync(folder).filter((name) => TABLE_ENDING.test(name) && !NOT_TABLES.test(name));
  return { images, tables: tables.map((name) => join(folder, name)) };
}

function filledVoxels({ values }: Image): number[] {
  return evenlySpaced(values.length, SAMPLED_VOXELS).filter((voxel) => values[voxel] > 0);
}

function kindOf(image: Image): 'mask' | 'labels' | 'template' {
  const { values } = image;
  const filled = filledVoxels(image);
  if (new Set(filled.map((voxel) => values[voxel])).size < 2) return 'mask';
  const alike = filled.filter((voxel) => values[voxel] === values[voxel + 1]);
  return alike.length > LABELS_ALIKE_SHARE * filled.length ? 'labels' : 'template';
}

function namesMost({ labels, regions }: Labelling, ignored: readonly number[] = []): boolean {
  const found = filledVoxels(labels).map((voxel) => labels.values[voxel]);
  const counted = found.filter((label) => !ignored.includes(label));
  return counted.filter((label) => regions.has(label)).length > LEAST_KNOWN_SHARE * counted.length;
}

/** Images are told apart by what they hold, so their names do not matter. Of several templates the finest serves. */
export async function readAtlas(folder: string): Promise<Atlas> {
  const { images, tables } = atlasFilesIn(folder);
  const found = [];
  for (const path of images) {
    const file = await openImage(path);
    if (file.volumes > 1) continue;
    const image = await readSingleImage(file);
    found.push({ name: file.name, image, kind: kindOf(image) });
  }
  const { template = [], labels = [] } = Object.groupBy(found, ({ kind }) => kind);
  const theOne = <T>(what: string, items: T[], names: string[]): T => {
    if (items.length === 1) return items[0];
    const held = items.length === 0 ? `no ${what}` : `more than one ${what}: ${someOf(names)}`;
    throw new InputError(`${folder} holds ${held}. ${NEEDED}`);
  };
  const finest = template.toSorted((a, b) => b.image.values.length - a.image.values.length).slice(0, 1);
  const label = theOne(
    'label image',
    labels,
    labels.map(({ name }) => name),
  );
  const table = theOne(
    'table of names',
    tables,
    tables.map((path) => basename(path)),
  );
  const atlas = {
    name: basename(resolve(folder)),
    template: theOne('T1 template', finest, []).image,
    labels: label.image,
    regions: parseLabelTable(decodeText(readFileSync(table)).text, basename(table)),
  };
  if (!namesMost(atlas, WHITE_MATTER))
    throw new InputError(`${basename(table)} does not name the labels of ${label.name}.`);
  return atlas;
}

/** FreeSurfer's numbers for it, and for the fluid that SynthSeg also labels. */
const WHITE_MATTER = [2, 41, 24];

function readMgh(path: string): Image {
  const name = basename(path);
  if (!existsSync(path)) throw new InputError(`${path} does not exist.`);
  const bytes = readFileSync(path);
  try {
    return decodeMgh(
      /z$/i.test(path) ? gunzipSync(bytes, { maxOutputLength: LARGEST_MGH_BYTES }) : bytes,
      name,
    );
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name} is damaged and cannot be unpacked.`);
  }
}

export async function readSegmentation(path: string): Promise<Labelling & { name: string }> {
  const name = basename(path);
  const labels = /\.mg[hz]$/i.test(path) ? readMgh(path) : await readSingleImage(await openSingleImage(path));
  const segmentation = { name, labels, regions: freeSurferRegions() };
  if (kindOf(labels) !== 'labels' || !namesMost(segmentation, WHITE_MATTER))
    throw new InputError(`${name} does not hold the labels of FreeSurfer or SynthSeg, such as aparc+aseg.`);
  return segmentation;
}
