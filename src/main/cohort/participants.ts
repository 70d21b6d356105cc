/** A participants table: a row for each recording, with its group and any covariates. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { GROUP_COLUMN } from '../../core/cohort/groups.ts';
import { InputError } from '../../core/errors.ts';
import { readColumns } from '../../core/formats/delimited.ts';
import type { Member } from '../../shared/api/cohorts.ts';
import { withFile } from '../files/file-source.ts';
import type { CohortEntry } from './cohort.job.ts';
import { recordingName } from './recording-folder.ts';

export type FileMember = Member & { origin: { path: string } };

const FILE_COLUMN = 'file';
/** Rows that agree in one of these are recordings of one person. */
const PERSON_COLUMNS = ['subject', 'participant_id', 'participant'];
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
    return { ...fileMember(fileOf(file, path)), group, covariates };
  });
  return { members: withDistinctNames(members), warnings };
}

export function fileMember(path: string): FileMember {
  return { name: recordingName(path), origin: { path }, group: '', covariates: {} };
}

/** Files of one name, such as each subject's `rest.edf`, are told apart by their folders. */
export function withDistinctNames(members: readonly FileMember[]): FileMember[] {
  const namesakes = Map.groupBy(members, ({ name }) => name);
  return members.map((member) => {
    const isShared = namesakes.get(member.name)!.some(({ origin }) => origin.path !== member.origin.path);
    return isShared ? { ...member, name: join(basename(dirname(member.origin.path)), member.name) } : member;
  });
}

export function fileEntry({ name, origin: { path }, group, covariates }: FileMember): CohortEntry {
  const person = PERSON_COLUMNS.map((column) => covariates[column]).find(Boolean);
  return { name, file: path, source: { path }, group, covariates, person };
}
