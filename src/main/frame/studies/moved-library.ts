/** Paths are stored whole. Those of the library's own files are known by their owner's id, wherever it once lay. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../../../shared/codec.ts';
import type { Member } from '../../../shared/cohorts/api.ts';
import { changeCohortRows, COHORT_COLUMNS } from './cohort-rows.ts';
import type { Database } from './database.ts';
import { mapStrings, renameInStudy } from './study-rows.ts';

const OWN_FILE = /[\\/]((?:studies|cohorts)[\\/]([\da-f-]{36})[\\/].+)$/;

/** Where an owner's file lies now that the library is in `folder`. Any other text is returned as it is. */
export function placeIn(folder: string, ownerId: string, text: string): string {
  const [, place, owner] = OWN_FILE.exec(text) ?? [];
  if (owner !== ownerId) return text;
  // The library may come from a system with the other separator.
  const path = join(folder, ...place.split(/[\\/]/));
  return path === text || existsSync(path) ? path : text;
}

/** Points the database at the files that lie in `folder`. It writes nothing unless the library has moved. */
export function followMove(database: Database, folder: string): void {
  const files = database.all<{ studyId: string; path: string }>(
    'SELECT studyId, path FROM recordings UNION ALL SELECT studyId, path FROM attachments',
  );
  const moved = files.filter(({ studyId, path }) => placeIn(folder, studyId, path) !== path);
  for (const studyId of new Set(moved.map((file) => file.studyId)))
    renameInStudy(database, studyId, (text) => placeIn(folder, studyId, text));

  for (const { id, members } of database.all<{ id: string; members: Uint8Array }>(
    'SELECT id, members FROM cohorts',
  )) {
    const change = (text: string): string => placeIn(folder, id, text);
    if (
      !decode<Member[]>(members).some(({ origin }) => 'path' in origin && change(origin.path) !== origin.path)
    )
      continue;
    database.transaction(() => {
      for (const table of Object.keys(COHORT_COLUMNS) as (keyof typeof COHORT_COLUMNS)[])
        changeCohortRows(database, table, (value) => mapStrings(value, change));
    });
  }
}
