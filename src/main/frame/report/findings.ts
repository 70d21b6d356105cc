/** Asks every section for its findings on a study. */
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { InputError, messageOf } from '../../../core/errors.ts';
import { otherPatientWarning } from '../../../shared/other-patient.ts';
import {
  inputFingerprint,
  OUTDATED_COPY,
  type Run,
  type StudyRecording,
  timelineOf,
} from '../../../shared/study.ts';
import { fingerprintOf } from '../files/fingerprint.ts';
import { openRecording } from '../files/open-recording.ts';
import { byFileName } from '../modules.ts';
import type { Block } from './blocks.ts';
import type { ReportContent } from './content.ts';
import type { RecordingSubject, ReportSection } from './section.ts';
import { subjectReading } from './subject-reading.ts';

export const SECTIONS = [
  ...byFileName(import.meta.glob<ReportSection>('./sections/*.ts', { import: 'default', eager: true })),
].sort(([, a], [, b]) => a.order - b.order);

export interface Finding {
  name: string;
  section: ReportSection;
  /** Absent for a finding of the whole study. */
  recording?: StudyRecording;
  blocks: Block[];
  /** Those that it reports on, for the methods section. */
  runs: Run[];
}

export async function gatherFindings(
  content: ReportContent,
  warn: (message: string) => void,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  const files = new Map<string, RecordingFile>();
  const current = content.runs.filter((run) => {
    const recording = content.study.recordings.find(({ id }) => id === run.recordingId);
    return !recording || isCurrent(run, recording);
  });
  for (const { title } of content.runs.filter((run) => !current.includes(run))) {
    warn(`"${title}" is left out: its recording has changed since it was run.`);
  }
  for (const recording of content.study.recordings) {
    const warning = otherPatientWarning(content.study, recording);
    if (warning) warn(warning);
    if (recording.header.warnings.some(({ message }) => message === OUTDATED_COPY))
      warn(`${recording.name}: ${OUTDATED_COPY}`);
  }

  try {
    for (const recording of [...content.study.recordings, undefined]) {
      const subject = recording && subjectOf(recording, content, files);
      for (const [name, section] of SECTIONS) {
        const runs = new Set<Run>();
        const runsNamed = <Result>(wanted: string): Run<Result>[] => {
          const found = current.filter(
            (run) => run.name === wanted && (!recording || run.recordingId === recording.id),
          );
          found.forEach((run) => runs.add(run));
          return found as Run<Result>[];
        };
        const blocks = await blocksOrReason(section, warn, () =>
          subject
            ? section.ofRecording?.({
                ...subject,
                runsOf: (analysis) => runsNamed(analysis.name) as never,
                runsNamed,
                warn,
              })
            : section.ofStudy?.({ runsNamed, fmri: content.fmri }),
        );
        if (blocks.length > 0) findings.push({ name, section, recording, blocks, runs: [...runs] });
      }
    }
  } finally {
    for (const file of files.values()) file.close();
  }
  return findings;
}

/** A run that made its recording holds the file's bare fingerprint, since later corrections do not outdate it. */
function isCurrent({ fingerprint }: Run, recording: StudyRecording): boolean {
  return fingerprint === inputFingerprint(recording) || fingerprint === recording.fingerprint;
}

/** A section that fails, for whatever reason, does not keep the rest of the report from being made. */
async function blocksOrReason(
  { title }: ReportSection,
  warn: (message: string) => void,
  build: () => Block[] | Promise<Block[]> | undefined,
): Promise<Block[]> {
  try {
    return (await build()) ?? [];
  } catch (error) {
    warn(`${title}: ${messageOf(error)}`);
    const reason =
      error instanceof InputError ? 'the recording could not be read' : 'the program met a fault';
    return [{ kind: 'text', text: `Not given: ${reason} when this report was made.`, isNote: true }];
  }
}

function subjectOf(
  recording: StudyRecording,
  { study, events, views, runs, upkeep = [] }: ReportContent,
  files: Map<string, RecordingFile>,
): Omit<RecordingSubject, 'warn' | 'runsOf' | 'runsNamed'> {
  const { id, path, corrections, fingerprint } = recording;
  const file = (): RecordingFile => {
    if (!files.has(id)) {
      if (fingerprintOf(path) !== fingerprint)
        throw new InputError(`${path} has changed since it was added to the study.`);
      files.set(id, openRecording({ path, corrections }));
    }
    return files.get(id)!;
  };
  return {
    recording,
    events: events[timelineOf(recording)],
    view: views[timelineOf(recording)],
    isShown: study.recordings.findLast((other) => timelineOf(other) === timelineOf(recording)) === recording,
    file,
    ...subjectReading(recording, events[timelineOf(recording)], [...runs, ...upkeep], file),
  };
}
