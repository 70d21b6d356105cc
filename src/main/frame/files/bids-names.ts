/** BIDS file names: `key-value` pairs and a suffix, joined by underscores. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { namesIn } from './siblings.ts';

/** The levels of a data set below its root. */
const INNER_FOLDER = /^(func|anat|(sub|ses)-.+)$/;
const ROOT_FILE = 'dataset_description.json';

function partsOf(name: string): { entities: string[]; suffix: string } {
  const entities = name.replace(/\..*/, '').split('_');
  return { suffix: entities.pop()!, entities };
}

/**
 * The sidecars that apply to a file by BIDS's inheritance principle, the most general first: those in its folder
 * or above that have its suffix, and no pair that it lacks.
 */
export function inheritedSidecars(path: string): string[] {
  const own = partsOf(basename(path));
  if (!own.entities.some((entity) => entity.startsWith('sub-'))) return [];
  const folders = [dirname(resolve(path))];
  while (INNER_FOLDER.test(basename(folders[0])) && !existsSync(join(folders[0], ROOT_FILE)))
    folders.unshift(dirname(folders[0]));
  return folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => name.endsWith('.json'))
      .map((name) => ({ name, ...partsOf(name) }))
      .filter(
        ({ suffix, entities }) =>
          suffix === own.suffix && entities.every((each) => own.entities.includes(each)),
      )
      .sort((a, b) => a.entities.length - b.entities.length)
      .map(({ name }) => join(folder, name)),
  );
}
