/** Adds the recordings that arrive in the watched folder. It polls, since shares do not reliably announce changes. */
import { LIBRARY } from '../../../shared/api/session.ts';
import type { StudyEvent, StudyRecording } from '../../../shared/study.ts';
import { attempt } from '../failures.ts';
import type { LinkedFile } from '../files/describe-file.ts';
import type { Disk } from '../jobs/disk.ts';
import type { Library } from '../studies/library.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';
import recordingFile from '../studies/recording-file.task.ts';
import arrivals, { type Arrival, digestOfText } from './arrivals.task.ts';

export const WATCHED_FOLDER_SETTING = 'watchedFolder';

const LOOK_INTERVAL_MS = 3000;
/** A large or slow folder is looked at less often, so that it takes no more than this share of the time. */
const LOOKING_SHARE = 0.05;
/** How long a file must have stayed the same. One that is cut short or will not open may be a copy that has stalled. */
export const STILL_MS = { whole: 10_000, doubtful: 120_000 };

interface WatchServices {
  library: Library;
  recordings: RecordingFiles;
  refusedFiles: Map<string, string>;
  changed(topic: string): void;
}

interface Sighting {
  stamp: string;
  since: number;
  isDoubtful?: boolean;
  isRefused?: boolean;
}

export class FolderWatch {
  private readonly services: WatchServices;
  private readonly startDisk: () => Disk;
  /** Its own, so that looking through a folder never holds up a page. */
  private disk?: Disk;
  private sightings = new Map<string, Sighting>();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(services: WatchServices, startDisk: () => Disk) {
    this.services = services;
    this.startDisk = startDisk;
  }

  start(delayMs = LOOK_INTERVAL_MS): void {
    this.timer = setTimeout(async () => {
      const started = performance.now();
      await attempt(() => this.look());
      const restMs = Math.min(STILL_MS.doubtful, (performance.now() - started) / LOOKING_SHARE);
      if (!this.isClosed) this.start(Math.max(LOOK_INTERVAL_MS, restMs));
    }, delayMs).unref();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.disk?.close();
  }

  async look(now = performance.now()): Promise<void> {
    const folder = this.folder();
    if (!folder) return;
    const disk = (this.disk ??= this.startDisk());
    const outcome = await attempt(() => disk.call(arrivals, 'look', folder));
    if ('value' in outcome) this.tell(folder, undefined);
    const found =
      'value' in outcome ? outcome.value : [{ path: folder, stamp: '', reason: outcome.failure.message }];
    const before = this.sightings;
    this.sightings = new Map();
    for (const arrival of found) {
      const { path, stamp } = arrival;
      if (this.isClosed || this.folder() !== folder) return;
      if (this.taken(path)?.stamp === stamp) continue;
      const sighting = before.get(path)?.stamp === stamp ? before.get(path)! : { stamp, since: now };
      this.sightings.set(path, sighting);
      const stillMs = now - sighting.since;
      if (sighting.isRefused || stillMs < STILL_MS[sighting.isDoubtful ? 'doubtful' : 'whole']) continue;
      await this.take(arrival, sighting, stillMs >= STILL_MS.doubtful || path === folder);
    }
  }

  private folder(): string | undefined {
    return this.services.library.settings.get<string>(LIBRARY, WATCHED_FOLDER_SETTING);
  }

  private taken(path: string): { stamp: string; recordingId: string | null } | undefined {
    const sql = 'SELECT stamp, recordingId FROM watchedFiles WHERE path = ?';
    return this.services.library.database.get(sql, digestOfText(path));
  }

  private async take(
    { path, stamp, reason }: Arrival,
    sighting: Sighting,
    isLastChance: boolean,
  ): Promise<void> {
    const outcome = reason
      ? { failure: { message: reason } }
      : await attempt(() => this.disk!.call(recordingFile, 'describe', path, {}));
    if (this.isClosed) return;
    sighting.isDoubtful =
      !('value' in outcome) || outcome.value.header.warnings.some(({ message }) => /truncated/.test(message));
    if (sighting.isDoubtful && !isLastChance) return;
    if (!('value' in outcome)) {
      sighting.isRefused = true;
      return this.tell(path, outcome.failure.message);
    }
    const { id } = await this.add(outcome.value, this.taken(path)?.recordingId);
    const row = { path: digestOfText(path), stamp, recordingId: id };
    this.services.library.database.insert('watchedFiles', row, { replace: true });
    this.tell(path, undefined);
    this.services.changed('studies');
  }

  /**
   * A recording that has grown since it was added takes its own place while no one has opened it. Once opened, it
   * shows as changed there, and the reader decides.
   */
  private async add(file: LinkedFile, earlierId?: string | null): Promise<StudyRecording> {
    const { library, recordings } = this.services;
    const earlier = earlierId ? library.studies.recording(earlierId) : undefined;
    const identityOf = ({ header }: LinkedFile): string => JSON.stringify([header.startTime, header.patient]);
    if (!earlier || earlier.fingerprint === file.fingerprint || identityOf(earlier) !== identityOf(file))
      return recordings.addDescribed(file);
    if (!this.isUntouched(earlier)) return earlier;
    const whole = recordings.link(file, { studyId: earlier.studyId });
    library.deleteRecording(earlier.id);
    return whole;
  }

  /** A study that was joined with another can be unread and yet hold a reader's work. */
  private isUntouched({ id, studyId }: StudyRecording): boolean {
    const { workList, reports, events } = this.services.library;
    const isReaders = ({ origin, status }: StudyEvent): boolean =>
      origin === 'reader' || status === 'accepted' || status === 'rejected';
    return (
      workList.isUnread(studyId) &&
      reports.signatures(studyId).length === 0 &&
      !events.all(id).some(isReaders)
    );
  }

  /** Lists a file as refused, or without a reason takes it off that list. */
  private tell(file: string, reason: string | undefined): void {
    const { refusedFiles, changed } = this.services;
    if (refusedFiles.get(file) === reason) return;
    if (reason) refusedFiles.set(file, reason);
    else refusedFiles.delete(file);
    changed('studies');
  }
}
