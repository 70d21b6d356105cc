/** A participants table: a row for each recording, with its group and any covariates. */
import { existsSync } from 'node:fs';
import { basename, dirname, resolve, sep } from 'node:path';
import { GROUP_COLUMN, statedAge } from '../../../core/cohorts/groups.ts';
import { InputError } from '../../../core/errors.ts';
import { readColumns } from '../../../core/formats/delimited.ts';
import type { Member } from '../../../shared/cohorts/api.ts';
import { withFile } from '../../frame/files/file-source.ts';
import type { CohortEntry } from './cohort.job.ts';
import { recordingName } from './recording-folder.ts';

export type FileMember = Member & { origin: { path: string } };

const FILE_COLUMN = 'file';
/** Rows that agree in one of these are recordings of one person. */
const PERSON_COLUMNS = ['subject', 'participant_id', 'participant'];
/** For cohorts of GPFA and spikes: a patient's F maps of marked events, of all detections and of the unmarked ones. */
export const MAP_COLUMNS = { marked: 'marked_map', all: 'detected_map', false: 'false_map' };
const NO_VALUE = /^(n\/a|na|nan)$/i;

/** A relative path counts from the table, or failing that from the working folder. */
function fileOf(written: string, tablePath: string): string {
  const candidates = [written, written.replaceAll('\\', '/')].map((path) =>
    resolve(dirname(tablePath), path),
  );
  return [...candidates, resolve(written)].find((path) => existsSync(path)) ?? candidates[0];
}

export function readParticipants(path: string): { members: FileMember[]; warnings: string[] } {
  const { rows, warnings } = withFile(path, (source) => readColumns(source, [FILE_COLUMN]));
  if (rows.length === 0) throw new InputError(`${basename(path)} lists no recordings.`);
  const members = rows.map(({ line, values }) => {
    const known = Object.entries(values)
      .filter(([column]) => column)
      .map(([column, value]) => [column, NO_VALUE.test(value) ? '' : value]);
    const {
      [FILE_COLUMN]: file,
      [GROUP_COLUMN]: group = '',
      ...covariates
    } = Object.fromEntries(known) as Record<string, string>;
    if (!file) throw new InputError(`${basename(path)}: line ${line} names no file.`);
    for (const column of Object.values(MAP_COLUMNS))
      if (covariates[column]) covariates[column] = fileOf(covariates[column], path);
    return { ...fileMember(fileOf(file, path)), group, covariates };
  });
  return { members: withDistinctNames(members), warnings };
}

export function fileMember(path: string): FileMember {
  return { name: recordingName(path), origin: { path }, group: '', covariates: {} };
}

/** Files of one name, such as each subject's `rest.edf`, are told apart by as many of their folders as it takes. */
export function withDistinctNames(members: readonly FileMember[]): FileMember[] {
  const depths = new Map(
    Map.groupBy(members, ({ name }) => name)
      .entries()
      .map(([name, namesakes]) => [name, depthThatParts(namesakes)]),
  );
  return members.map((member) => ({
    ...member,
    name: [...lastFolders(member, depths.get(member.name)!), member.name].join(sep),
  }));
}

function lastFolders({ origin }: FileMember, depth: number): string[] {
  return origin.path.split(sep).slice(-1 - depth, -1);
}

function depthThatParts(namesakes: readonly FileMember[]): number {
  const distinctAt = (depth: number): number =>
    new Set(namesakes.map((member) => lastFolders(member, depth).join(sep))).size;
  let depth = 0;
  while (distinctAt(depth) < distinctAt(Infinity)) depth++;
  return depth;
}

export function fileEntry({ name, origin: { path }, group, covariates }: FileMember): CohortEntry {
  const person = PERSON_COLUMNS.map((column) => covariates[column]).find(Boolean);
  return { name, file: path, source: { path }, group, covariates, person };
}

/** Each file's age in the `participants.tsv` of its own folder, where there is one that gives it. */
export function agesBeside(paths: readonly string[]): (number | null)[] {
  const tables = [...new Set(paths.map((path) => resolve(dirname(path), 'participants.tsv')))];
  const members = tables
    .filter((table) => existsSync(table))
    .flatMap((table) => {
      try {
        return readParticipants(table).members;
      } catch (error) {
        // A table that names no files is for some other purpose.
        if (error instanceof InputError) return [];
        throw error;
      }
    });
  const ages = new Map(members.map((member) => [member.origin.path, statedAge(member)]));
  return paths.map((path) => ages.get(resolve(path)) ?? null);
}
