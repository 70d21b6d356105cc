import { basename, extname } from 'node:path';
import type { Corrections } from '../../../core/eeg/recording.ts';
import { calibrate } from '../../../core/formats/calibration.ts';
import type { FileState } from '../../../shared/api/studies.ts';
import {
  inputFingerprint,
  OUTDATED_COPY,
  patientOf,
  type StudyRecording,
  timelineOf,
} from '../../../shared/study.ts';
import type { LinkedFile } from '../files/describe-file.ts';
import type { StudySource } from '../files/file-state.ts';
import type { OpenRecording } from '../files/open-recording.ts';
import { type ArgumentsOf, Disk, type DiskTask, type Operations } from '../jobs/disk.ts';
import type { Library } from './library.ts';
import recordingFile from './recording-file.task.ts';

/** A file that has not answered in this time is shown as out of reach, until it does. */
const SILENCE_MS = 5000;

interface Placing {
  studyId?: string;
  parentId?: string;
  name?: string;
}

/** Ties the library's recordings to the files on disk. */
export class RecordingFiles {
  private readonly library: Library;
  private readonly disk: Disk;
  private readonly onTrouble: () => void;

  /** `onTrouble` hears of a read that fails or hangs. */
  constructor(library: Library, disk = new Disk(), onTrouble = (): void => {}) {
    this.library = library;
    this.disk = disk;
    this.onTrouble = onTrouble;
  }

  describe(path: string, corrections: Corrections = {}): Promise<LinkedFile> {
    return this.disk.call(recordingFile, 'describe', path, corrections);
  }

  /** Without a study, a file that the library knows by its content is reopened, and any other starts a study. */
  async add(path: string, placing: Placing = {}): Promise<StudyRecording> {
    return this.addDescribed(await this.describe(path), placing);
  }

  /** As `add`, for a file whose pages will be asked for next. */
  async open(path: string, studyId?: string): Promise<StudyRecording> {
    return this.addDescribed(await this.disk.call(recordingFile, 'describe', path, {}, true), { studyId });
  }

  async addDescribed(file: LinkedFile, placing: Placing = {}): Promise<StudyRecording> {
    const { studies } = this.library;
    const known = studies
      .recordingsWithContent(file.fingerprint)
      .find((recording) => !placing.studyId || recording.studyId === placing.studyId);
    if (!known || placing.parentId) return this.link(file, placing);
    if (known.path !== file.path && (await this.promptState(known.id)) !== 'present')
      await this.relink(known.id, file.path, false);
    return studies.recording(known.id);
  }

  /** Adds a file whether or not the library knows it. An original then waits for its first pass. */
  link(file: LinkedFile, { studyId, parentId, name }: Placing = {}): StudyRecording {
    const { studies, database, workList, firstPasses } = this.library;
    const patient = patientOf(file.header);
    return database.transaction(() => {
      const recording = studies.addRecording(
        studyId ?? studies.create(patient, file.header.simulated),
        name ?? basename(file.path, extname(file.path)),
        file,
        parentId ?? null,
      );
      if (!studyId) workList.enter(recording.studyId, patient);
      if (!parentId && firstPasses.isOn()) firstPasses.queue(recording.id);
      return recording;
    });
  }

  state(recordingId: string): Promise<FileState> {
    const { path, fingerprint } = this.library.studies.recording(recordingId);
    return this.disk.call(recordingFile, 'state', path, fingerprint);
  }

  /** Does not wait for a server that is silent. */
  promptState(recordingId: string): Promise<FileState> {
    return Promise.race([
      this.state(recordingId),
      new Promise<FileState>((resolve) => setTimeout(resolve, SILENCE_MS, 'missing').unref()),
    ]);
  }

  async relink(recordingId: string, path: string, acceptChange: boolean): Promise<boolean> {
    const { corrections, fingerprint } = this.library.studies.recording(recordingId);
    const file = await this.describe(path, corrections);
    const isSame = file.fingerprint === fingerprint;
    if (!isSame && !acceptChange) return false;
    await this.closeAll();
    this.setFile(recordingId, file, isSame ? 'Relink a recording' : 'Accept a changed file for a recording');
    return true;
  }

  async correct(recordingId: string, corrections: Corrections): Promise<void> {
    const { path, fingerprint } = this.library.studies.recording(recordingId);
    await this.disk.call(recordingFile, 'requireUnchanged', path, fingerprint);
    this.setFile(recordingId, await this.describe(path, corrections), "Correct a recording's channels");
  }

  /** An earlier release took depth contacts for scalp electrodes, and the window draws by the header that it stored. */
  rejudgeLabels(recordingId: string): void {
    const recording = this.library.studies.recording(recordingId);
    const { header, corrections } = recording;
    if (!/^([EB]DF|BrainVision)/.test(header.format)) return;
    const signals = header.channels.map(({ label, unit, rateHz }) => ({
      label,
      unit,
      rateHz,
      gain: 1,
      offset: 0,
    }));
    const judged = calibrate({ name: recording.name, signals }, corrections).map(({ channel }) => channel);
    if (judged.every(({ contact }, index) => !contact || header.channels[index].contact)) return;
    const channels = header.channels.map((channel, index) => {
      const { electrode, reference, kind, contact } = judged[index];
      return { ...channel, electrode, reference, kind, ...(contact && { contact }) };
    });
    this.library.studies.setFile(
      recordingId,
      { ...recording, header: { ...header, channels } },
      "Recognise a recording's depth contacts",
    );
  }

  /** A copy holds the samples as they were read when it was made, and does not follow its original. */
  private setFile(recordingId: string, file: LinkedFile, action: string): void {
    const { studies, database, firstPasses } = this.library;
    const before = studies.recording(recordingId);
    const copies = studies.get(before.studyId).recordings.filter(({ parentId }) => parentId === recordingId);
    database.transaction(() => {
      studies.setFile(recordingId, file, action);
      if (!before.parentId && file.fingerprint !== before.fingerprint)
        studies.noteAnnotationsRead(recordingId, false);
      const hasChanged = inputFingerprint({ ...before, ...file }) !== inputFingerprint(before);
      firstPasses.queueAgain(before.studyId, timelineOf(before), hasChanged);
      for (const copy of samplesKey(file) === samplesKey(before) ? [] : copies) {
        const others = copy.header.warnings.filter(({ message }) => message !== OUTDATED_COPY);
        const header = { ...copy.header, warnings: [{ message: OUTDATED_COPY }, ...others] };
        studies.setFile(copy.id, { ...copy, header }, 'Note that a cleaned copy is out of date');
      }
    });
  }

  /** What a job needs to open the recording. Opening refuses a file that is no longer the one the study was made on. */
  source(recordingId: string): StudySource {
    const { path, corrections, fingerprint } = this.library.studies.recording(recordingId);
    return { path, corrections, fingerprint };
  }

  /** Has the disk's thread do an operation on the open recording, with its corrections. */
  async read<Table extends Operations<OpenRecording>, Name extends keyof Table & string>(
    recordingId: string,
    task: DiskTask<Table>,
    operation: Name,
    ...values: ArgumentsOf<Table[Name]>
  ): Promise<Awaited<ReturnType<Table[Name]>>> {
    const source = this.source(recordingId);
    const silence = setTimeout(this.onTrouble, SILENCE_MS).unref();
    try {
      return await this.disk.read(task, operation, source, ...values);
    } catch (error) {
      this.onTrouble();
      throw error;
    } finally {
      clearTimeout(silence);
    }
  }

  /** Call it before a recording's file is replaced or removed, which Windows allows of no open file. */
  closeAll(): Promise<void> {
    return this.disk.call(recordingFile, 'closeAll', '');
  }
}

/** Changes with the samples' values, but not with what the channels are called or which are bad. */
function samplesKey({ fingerprint, corrections: { unit, invert, channels = {} } }: LinkedFile): string {
  const scaled = Object.entries(channels).flatMap(([index, own]) =>
    own.unit || own.invert ? [[index, own.unit, Boolean(own.invert)]] : [],
  );
  return JSON.stringify([fingerprint, unit, Boolean(invert), scaled]);
}
