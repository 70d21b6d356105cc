/** Reads the label images that a reader chooses. An atlas and a segmentation are copied, since they must outlast their drive. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Sphere } from '../../../core/fmri/maps/concordance.ts';
import { encodeNifti } from '../../../core/formats/nifti/write.ts';
import { writeAllAtomically, writeAtomically } from '../../frame/files/atomic.ts';
import { imageFilesOf } from '../../frame/files/image-files.ts';
import { discard } from '../../frame/files/operations.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { atlasFilesIn, readAtlas, readSegmentation } from './label-files.ts';
import { type MapSpace, readZoneMask } from './zone-mask.ts';

type Request = { path: string } & (
  | { kind: 'atlas' | 'segmentation'; into: string }
  | { kind: 'zone'; space: MapSpace }
);

async function copyAtlas(folder: string, into: string): Promise<void> {
  const { name } = await readAtlas(folder);
  const { images, tables } = atlasFilesIn(folder);
  const copies = [...images.flatMap(imageFilesOf), ...tables].map((path) => ({
    path: join(into, name, basename(path)),
    content: readFileSync(path),
  }));
  discard(into);
  writeAllAtomically(copies);
}

export default defineJob({
  name: 'fmri-labels',
  /** Only a zone gives anything back. */
  async run(request: Request): Promise<Sphere[]> {
    if (request.kind === 'zone') return readZoneMask(request.path, request.space);
    if (request.kind === 'atlas') await copyAtlas(request.path, request.into);
    else {
      const { grid, values } = (await readSegmentation(request.path)).labels;
      writeAtomically(request.into, gzipSync(encodeNifti(grid, new Int16Array(values))));
    }
    return [];
  },
});
