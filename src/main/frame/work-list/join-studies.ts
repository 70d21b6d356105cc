import { join, relative, sep } from 'node:path';
import { InputError } from '../../../core/errors.ts';
import { REPORT_SETTINGS, type ReportDraft } from '../../../shared/report.ts';
import { isInside, move } from '../files/operations.ts';
import type { Library } from '../studies/library.ts';

/** What belongs to a study and not to its recordings, and so would be lost. */
function ownWorkOf({ database, reports, settings }: Library, studyId: string): string | undefined {
  const { notes = {}, edits = [], ...rest } = settings.get<ReportDraft>(studyId, REPORT_SETTINGS.draft) ?? {};
  const texts = [...Object.values(rest), ...Object.values(notes)];
  const hasText = texts.some((value) => typeof value === 'string' && value.trim() !== '');
  if (hasText || edits.length + reports.signatures(studyId).length + reports.figures(studyId).length > 0)
    return 'a report';
  return database.get('SELECT 1 FROM attachments WHERE studyId = ?', studyId) ? 'MRI images' : undefined;
}

/** Moves a study's recordings, with their events, results and copies, into another study, and deletes the first. */
export function joinStudies(library: Library, studyId: string, intoId: string): void {
  const { database, studies, workList, firstPasses, log } = library;
  const ownWork = ownWorkOf(library, studyId);
  if (ownWork) throw new InputError(`This study has ${ownWork} of its own by now, so it stays apart.`);
  const { recordings } = studies.get(studyId);
  const [from, to] = [studyId, intoId].map((id) => library.studyFolder(id));
  const moved = new Set<string>();
  try {
    log.record(intoId, 'Take in the recordings of another study', () => {
      for (const { id, path } of recordings) {
        const target = isInside(from, path) ? join(to, relative(from, path)) : path;
        // A recording that came in a backup lies in a folder with its other files.
        const [name] = relative(from, path).split(sep);
        if (target !== path && !moved.has(name)) {
          move(join(from, name), join(to, name));
          moved.add(name);
        }
        database.run('UPDATE recordings SET studyId = ?, path = ? WHERE id = ?', intoId, target, id);
        database.run('UPDATE runs SET studyId = ? WHERE recordingId = ?', intoId, id);
        database.run('UPDATE settings SET studyId = ? WHERE owner = ?', intoId, id);
        if (firstPasses.status(id)?.state === 'waiting') firstPasses.queue(id);
      }
      database.run('UPDATE workList SET samePatientAs = ? WHERE samePatientAs = ?', intoId, studyId);
      if (workList.isUnread(studyId) && library.reports.signatures(intoId).length > 0)
        workList.noteUnread(intoId);
    });
  } catch (error) {
    for (const name of moved) move(join(to, name), join(from, name));
    throw error;
  }
  library.deleteStudy(studyId);
}
