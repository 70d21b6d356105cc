import type { Finding } from '../../../shared/findings/finding.ts';
import { studyFindings } from '../../../shared/findings/list.ts';
import { FINDING_RUNS } from '../../../shared/findings/source.ts';
import type { Library } from '../studies/library.ts';

/** A study's findings from what the library holds. No signal is read, so it serves when the files are away. */
export function storedFindings(library: Library, studyId: string): Finding[] {
  const study = library.studies.get(studyId);
  const timelines = study.recordings.filter(({ parentId }) => !parentId);
  return studyFindings({
    study,
    events: Object.fromEntries(timelines.map(({ id }) => [id, library.events.all(id)])),
    runs: FINDING_RUNS.flatMap((name) => library.runs.current(studyId, name)),
  });
}
