import { NO_SEIZURE_CAUTION } from '../../../core/patterns/pattern.ts';
import type { ListedStudy } from '../../../shared/api/work-list.ts';
import { listedFindingText } from '../../../shared/first-pass/wording.ts';
import { studyTitle } from '../../../shared/study.ts';
import type { Library } from '../../frame/studies/library.ts';
import type { StudySummary } from '../../frame/studies/work-list.ts';
import { summaryOf } from '../../frame/work-list/summaries.ts';
import { textTable } from './command.ts';

/** The work list for the terminal: all of it, or the studies with these ids. */
export async function studyListing(
  library: Library,
  ids?: ReadonlySet<string>,
): Promise<{ studies: object[]; text: string }> {
  const isListed = (id: string): boolean => ids?.has(id) ?? true;
  const fresh = new Map<string, StudySummary>();
  for (const id of library.workList.unsummarised().filter(isListed))
    fresh.set(id, await summaryOf(library, id));
  const studies = library.workList.list(fresh).filter(({ id }) => isListed(id));
  const rows = studies.map((study) => [
    study.id,
    studyTitle(study),
    study.recordings.map(({ name }) => name).join(', '),
    study.status,
    study.findings.map(listedFindingText).join('; '),
  ]);
  const table = textTable([['Id', 'Patient', 'Recordings', 'Status', 'Findings'], ...rows]);
  return {
    studies: studies.map((study) => jsonOf(study, library)),
    text: rows.length > 0 ? `${table}\n\n${NO_SEIZURE_CAUTION}` : table,
  };
}

function jsonOf(study: ListedStudy, { studies }: Library): object {
  const { id, patient, simulated, recordings, status, reader, findings, samePatientAs } = study;
  return {
    id,
    patient,
    simulated,
    files: studies.paths(id),
    status,
    reader,
    findings,
    notes: recordings.flatMap(({ firstPass }) => firstPass?.notes.map(({ text }) => text) ?? []),
    samePatientAs: samePatientAs?.id ?? null,
  };
}
