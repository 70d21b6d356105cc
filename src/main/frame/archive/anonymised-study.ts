/**
 * Turns a bundle's database into its anonymised form. What cannot be searched for a name is left out: MRI, which
 * shows the face, pictures, signed PDFs and the undo history.
 */
import { join } from 'node:path';
import type { JobContext } from '../../../core/analysis.ts';
import { InputError } from '../../../core/errors.ts';
import {
  type Identifiers,
  identifiersOf,
  redacted,
  withoutFreeText,
  withoutIdentifiers,
} from '../../../core/formats/anonymise.ts';
import { decode } from '../../../shared/codec.ts';
import { REPORT_SETTINGS, type ReportDraft } from '../../../shared/report.ts';
import {
  inputFingerprint,
  type Patient,
  type Study,
  type StudyRecording,
  timelineOf,
} from '../../../shared/study.ts';
import { exportRecording } from '../exchange/export-recording.ts';
import { correctionsFor, describeFile, type LinkedFile } from '../files/describe-file.ts';
import { openRecording } from '../files/open-recording.ts';
import { AuditLog } from '../studies/audit-log.ts';
import type { Database } from '../studies/database.ts';
import { STUDIES_FOLDER } from '../studies/library-folder.ts';
import { asReader } from '../studies/reader.ts';
import { Settings } from '../studies/settings.ts';
import { Studies } from '../studies/studies.ts';
import { mapStrings, UUID } from '../studies/study-rows.ts';
import type { CarriedFile } from './archive-file.ts';

const NOBODY: Patient = { name: '', code: '', birthDate: '', sex: '' };
const NO_HEADER_DETAILS = {
  patient: { name: null, code: null, birthDate: null, sex: null },
  startTime: null,
};

export interface AnonymisedFiles {
  files: CarriedFile[];
  missing: string[];
  warnings: string[];
}

/** `database` holds one study and no audit log. With a `folder`, the recordings are written there as anonymised EDF+. */
export function anonymiseStudy(
  database: Database,
  folder: string | null,
  context: JobContext,
): AnonymisedFiles {
  const settings = new Settings(database);
  const studies = new Studies(database, new AuditLog(database, settings));
  const [study] = studies.list();
  const draft = settings.get<ReportDraft>(study.id, REPORT_SETTINGS.draft);
  const identifiers = identifiersOf(study.patient, study.recordings, draft?.referrer);
  const outcome: AnonymisedFiles = { files: [], missing: [], warnings: [] };
  if (database.get('SELECT 1 FROM attachments'))
    outcome.warnings.push('The MRI and its results were left out, since a face can be seen in it.');

  const now = new Date().toISOString();
  database.run('UPDATE studies SET patient = ?, createdAt = ?', JSON.stringify(NOBODY), now);
  for (const table of [
    'attachments',
    'edits',
    'reportFigures',
    'signedReports',
    'runs WHERE recordingId IS NULL',
  ])
    database.run(`DELETE FROM ${table}`);
  const changedLabels = anonymiseEvents(database, identifiers);
  const dropped = dropWhatIdentifies(database, identifiers, changedLabels);
  if (dropped.length > 0)
    outcome.warnings.push(
      `These results quote names or free text, and were left out: ${dropped.join(', ')}.`,
    );
  if (draft) {
    const strike = (text: string): string =>
      text.match(UUID)?.[0] === text ? text : redacted(text, identifiers);
    settings.set(
      study.id,
      REPORT_SETTINGS.draft,
      mapStrings({ ...draft, referrer: '' }, strike, (key) => key),
    );
  }

  study.recordings.forEach((recording, index) => {
    const name = `recording-${index + 1}.edf`;
    const progress = (share: number): void =>
      context.progress((index + share) / study.recordings.length, 'Anonymising');
    const written = folder
      ? writeCopy(recording, join(folder, name), identifiers, progress, outcome)
      : undefined;
    const place = [study.id, name];
    const path = [STUDIES_FOLDER, ...place].join('/');
    if (written) outcome.files.push({ original: path, place, from: written.path });
    const { fingerprint, corrections, header } = written ?? withoutDetails(recording, identifiers);
    database.run(
      `UPDATE recordings SET name = ?, path = ?, fingerprint = ?, corrections = ?, header = ?, openedAt = ?, annotationsRead = 1
       WHERE id = ?`,
      neutralName(recording, study),
      path,
      fingerprint,
      JSON.stringify(corrections),
      JSON.stringify(header),
      now,
      recording.id,
    );
    // Results that were current stay so. A cleaning goes by the file alone.
    for (const [before, after] of [
      [inputFingerprint(recording), inputFingerprint({ ...recording, fingerprint, corrections })],
      [recording.fingerprint, fingerprint],
    ])
      database.run(
        'UPDATE runs SET fingerprint = ? WHERE recordingId = ? AND fingerprint = ?',
        after,
        recording.id,
        before,
      );
  });
  database.run('UPDATE runs SET createdAt = ?', now);
  asReader('Anonymised', () =>
    new AuditLog(database, settings).note(study.id, 'Make the anonymised form of a study'),
  );
  return outcome;
}

/** Gives the labels that had to change. */
function anonymiseEvents(database: Database, identifiers: Identifiers): Set<string> {
  const cleaned = new Map<string, string>([['', '']]);
  const authors = new Map<unknown, string>([['', '']]);
  database.define('cleaned', (value) => {
    if (value === null) return null;
    const text = String(value);
    if (!cleaned.has(text)) cleaned.set(text, withoutFreeText(text, identifiers));
    return cleaned.get(text);
  });
  database.define('pseudonym', (author) => {
    if (!authors.has(author)) authors.set(author, `Reader ${authors.size}`);
    return authors.get(author);
  });
  database.define('struck', (value) => value && redacted(String(value), identifiers));
  const changed = database.all<{ label: string }>(
    'SELECT DISTINCT label FROM events WHERE label <> cleaned(label)',
  );
  database.run(
    `UPDATE events SET label = cleaned(label), comment = cleaned(comment), author = pseudonym(author),
       channels = struck(channels),
       proposalSet = iif(proposalSet IN (SELECT name FROM runs), proposalSet, cleaned(proposalSet))`,
  );
  return new Set(changed.map(({ label }) => label));
}

/** With one blank before, between and after its words, so that only whole words are found in it. */
function spacedWords(text: string): string {
  return ` ${text.match(/[\p{L}\p{N}]+/gu)?.join(' ')} `;
}

/** A result or a setting is kept whole or not at all, since a changed word could spoil it. Gives the results' titles. */
function dropWhatIdentifies(
  database: Database,
  identifiers: Identifiers,
  labels: ReadonlySet<string>,
): string[] {
  const spaced = [...labels].map(spacedWords);
  const quotesLabel = (text: string): boolean => {
    const words = spacedWords(text);
    return spaced.some((label) => words.includes(label));
  };
  const identifies = (value: unknown): boolean => {
    const texts = new Set<string>();
    mapStrings(value, (text) => {
      texts.add(text);
      return text;
    });
    const isStruck = (text: string): boolean => redacted(text, identifiers) !== text;
    return texts.values().some((text) => quotesLabel(text) || isStruck(text.replaceAll(UUID, '')));
  };
  database.run('DELETE FROM runs WHERE result IS NULL');
  const runs = database
    .all<{ id: string; title: string; key: string; parameters: string; result: Uint8Array }>(
      'SELECT * FROM runs',
    )
    .filter(({ key, parameters, result }) => identifies([key, JSON.parse(parameters), decode(result)]));
  for (const { id } of runs) database.run('DELETE FROM runs WHERE id = ?', id);
  for (const { rowid, key, value } of database.all<{ rowid: number; key: string; value: Uint8Array }>(
    'SELECT rowid, * FROM settings',
  ))
    if (identifies([key, decode(value)])) database.run('DELETE FROM settings WHERE rowid = ?', rowid);
  return [...new Set(runs.map(({ title }) => title))];
}

/** Undefined for a file that is out of reach. Its events travel in the database, so the copy has no annotations. */
function writeCopy(
  recording: StudyRecording,
  path: string,
  identifiers: Identifiers,
  progress: (share: number) => void,
  { missing, warnings }: AnonymisedFiles,
): LinkedFile | undefined {
  let file;
  try {
    file = openRecording(recording);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    missing.push(recording.path);
    return undefined;
  }
  try {
    warnings.push(...exportRecording(file, { path, anonymise: true, identifiers, events: [], progress }));
  } finally {
    file.close();
  }
  return describeFile(path, correctionsFor(describeFile(path).header.channels, recording.header.channels));
}

function withoutDetails(recording: StudyRecording, identifiers: Identifiers): LinkedFile {
  const channels = recording.header.channels.map((channel) =>
    channel.electrode ? channel : { ...channel, label: withoutIdentifiers(channel.label, identifiers) },
  );
  return { ...recording, header: { ...recording.header, ...NO_HEADER_DETAILS, channels, warnings: [] } };
}

/** A copy keeps the ending by which it is known, such as ", cleaned". */
function neutralName(recording: StudyRecording, { recordings }: Study): string {
  const originals = recordings.filter(({ parentId }) => !parentId);
  const index = originals.findIndex(({ id }) => id === timelineOf(recording));
  const start = originals[index].name;
  const ending = recording.name.startsWith(start) ? recording.name.slice(start.length) : ', cleaned';
  return `Recording ${index + 1}${ending}`;
}
