import type {
  FirstPassState,
  ListedFinding,
  ListedRecording,
  ListedStudy,
  StudyStatus,
} from '../../../shared/api/work-list.ts';
import { areSame } from '../../../shared/other-patient.ts';
import { VERSION } from '../../../shared/product.ts';
import type { Patient } from '../../../shared/study.ts';
import type { Database } from './database.ts';

/** What takes too long to work out each time that the list is shown. */
export interface StudySummary {
  findings: ListedFinding[];
  /** Whether the newest signed report still says what the study holds. */
  isAsSigned: boolean;
  hasFailed?: true;
}

interface StudyRow {
  id: string;
  patient: string;
  simulated: number;
  createdAt: string;
  signedBy: string | null;
  isUnread?: number | null;
  reader?: string | null;
  samePatientAs?: string | null;
  summary?: string | null;
}

type RecordingRow = Omit<ListedRecording, 'firstPass' | 'startTime' | 'durationSeconds'> & {
  studyId: string;
  times: string;
  state?: FirstPassState | null;
  notes?: string;
};

const STUDIES = `SELECT id, patient, simulated, createdAt,
  (SELECT signedBy FROM signedReports WHERE studyId = studies.id ORDER BY version DESC LIMIT 1) AS signedBy`;
const RECORDINGS = `SELECT id, studyId, parentId, name, openedAt,
  json_extract(header, '$.startTime', '$.durationSeconds') AS times`;

/** How each study stands: who has opened it, what was found, and whether it is signed. */
export class WorkList {
  private readonly database: Database;
  private latest?: { state: string; json: string };

  constructor(database: Database) {
    this.database = database;
  }

  /** `fresh` are summaries that a library opened only to be read could not keep. */
  list(fresh: ReadonlyMap<string, StudySummary> = new Map()): ListedStudy[] {
    // Such a library may not have been migrated either.
    const [ofStudies, ofRecordings] = this.database.has('workList')
      ? [
          ', isUnread, reader, samePatientAs, summary FROM studies LEFT JOIN workList ON studyId = id',
          ', state, notes FROM recordings LEFT JOIN firstPasses ON recordingId = id',
        ]
      : [' FROM studies', ' FROM recordings'];
    const rows = this.database.all<StudyRow>(`${STUDIES}${ofStudies} ORDER BY studies.rowid`);
    const byId = new Map(rows.map((row) => [row.id, row]));
    const byStudy = Map.groupBy(
      this.database.all<RecordingRow>(`${RECORDINGS}${ofRecordings} ORDER BY recordings.rowid`),
      ({ studyId }) => studyId,
    );
    return rows.map((row) => {
      const summary: StudySummary | null = fresh.get(row.id) ?? JSON.parse(row.summary ?? 'null');
      const recordings = (byStudy.get(row.id) ?? []).map(toListedRecording);
      const status = statusOf(row, summary, recordings);
      const other = row.signedBy === null ? byId.get(row.samePatientAs ?? '') : undefined;
      return {
        id: row.id,
        patient: JSON.parse(row.patient),
        simulated: row.simulated === 1,
        createdAt: row.createdAt,
        recordings,
        status,
        reader: (status === 'signed' ? row.signedBy : row.reader) ?? '',
        findings: summary?.findings ?? [],
        areFindingsKnown: summary !== null && !summary.hasFailed,
        samePatientAs: other
          ? {
              id: other.id,
              patient: JSON.parse(other.patient),
              createdAt: other.createdAt,
              isSigned: other.signedBy !== null,
            }
          : null,
      };
    });
  }

  /** The list, worked out again only when the library has changed. */
  asJson(): string {
    const state = this.database.state();
    if (this.latest?.state !== state) this.latest = { state, json: JSON.stringify(this.list()) };
    return this.latest.json;
  }

  /** The studies whose summary is missing, and then those with another release's, which may read labels differently. */
  unsummarised(): string[] {
    const rows = this.database.has('workList')
      ? this.database.all<{ id: string }>(
          `SELECT id FROM studies LEFT JOIN workList ON studyId = id WHERE summary ->> 'release' IS NOT ?
           ORDER BY summary IS NOT NULL, studyId IS NULL, studies.rowid DESC`,
          VERSION,
        )
      : this.database.all<{ id: string }>('SELECT id FROM studies');
    return rows.map(({ id }) => id);
  }

  keepSummary(studyId: string, summary: StudySummary): void {
    this.set(studyId, { summary: JSON.stringify({ ...summary, release: VERSION }) });
  }

  /** Notes a new study, and the latest other that seems to be the same patient's. */
  enter(studyId: string, patient: Patient): void {
    const likely = this.database.all<{ id: string; patient: string }>(
      `SELECT id, patient FROM studies WHERE id <> @studyId AND
         ((@code <> '' AND patient ->> 'code' = @code COLLATE NOCASE) OR (@birthDate <> '' AND patient ->> 'birthDate' = @birthDate))
       ORDER BY rowid DESC`,
      { studyId, code: patient.code, birthDate: patient.birthDate },
    );
    const same = likely.find((other) => areSame(patient, JSON.parse(other.patient)));
    this.set(studyId, { isUnread: 1, samePatientAs: same?.id ?? null });
  }

  noteOpened(studyId: string, reader: string): void {
    this.set(studyId, { isUnread: 0, reader });
  }

  noteUnread(studyId: string): void {
    this.set(studyId, { isUnread: 1, reader: '' });
  }

  isUnread(studyId: string): boolean {
    return Boolean(this.database.get('SELECT 1 FROM workList WHERE studyId = ? AND isUnread', studyId));
  }

  samePatientAs(studyId: string): string | null {
    const sql = 'SELECT samePatientAs FROM workList WHERE studyId = ?';
    return this.database.get<StudyRow>(sql, studyId)?.samePatientAs ?? null;
  }

  dropOffer(studyId: string): void {
    this.set(studyId, { samePatientAs: null });
  }

  private set(studyId: string, values: Partial<StudyRow>): void {
    const columns = Object.keys(values);
    this.database.run(
      `INSERT INTO workList (studyId, ${columns.join()}) SELECT id, ${columns.map((name) => `@${name}`).join()}
       FROM studies WHERE id = @studyId
       ON CONFLICT DO UPDATE SET ${columns.map((name) => `${name} = excluded.${name}`).join()}`,
      { studyId, ...values },
    );
  }
}

function toListedRecording({
  id,
  parentId,
  name,
  openedAt,
  times,
  state,
  notes,
}: RecordingRow): ListedRecording {
  const [startTime, durationSeconds] = JSON.parse(times);
  const firstPass = state ? { state, notes: JSON.parse(notes!) } : null;
  return { id, parentId, name, openedAt, startTime, durationSeconds, firstPass };
}

/** Until its summary has been worked out, a study that was signed is taken to be as it was signed. */
function statusOf(
  { signedBy, isUnread }: StudyRow,
  summary: StudySummary | null,
  recordings: readonly ListedRecording[],
): StudyStatus {
  if (signedBy !== null && (summary?.isAsSigned ?? true)) return 'signed';
  if (!isUnread) return 'reading';
  const states = recordings.flatMap(({ firstPass }) => firstPass?.state ?? []);
  return states.length > 0 && states.every((state) => state === 'done') ? 'ready' : 'new';
}
