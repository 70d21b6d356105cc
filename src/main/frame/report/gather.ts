/** Works out a study's findings, and asks every section for its part of the report. */
import { InputError, messageOf } from '../../../core/errors.ts';
import { type Finding, findingFrom } from '../../../shared/findings/finding.ts';
import { isPrinted, letterLines } from '../../../shared/findings/letter.ts';
import { studyFindings, timelineSource } from '../../../shared/findings/list.ts';
import { otherPatientWarning } from '../../../shared/other-patient.ts';
import {
  inputFingerprint,
  newestVersions,
  OUTDATED_COPY,
  type Run,
  type StudyRecording,
  timelineOf,
} from '../../../shared/study.ts';
import type { Block } from './blocks.ts';
import type { ReportContent, ReportedRun } from './content.ts';
import { joinedParts, type RecordingSubject, type RunReport, type SectionParts } from './section.ts';
import { SECTIONS } from './sections.ts';
import { missingArtefactMaps, signalMeasures, StudyFiles } from './subjects.ts';

/** What one section has to say of one recording, or of the study as a whole. */
export interface SectionPages {
  name: string;
  title: string;
  recording?: StudyRecording;
  body: Block[];
  appendix: Block[];
  runs: { run: ReportedRun; report: RunReport }[];
}

export interface Gathered {
  findings: Finding[];
  sections: SectionPages[];
}

type Warn = (message: string) => void;

export async function gather(content: ReportContent, warn: Warn): Promise<Gathered> {
  const { study, events, views, draft, upkeep = [] } = content;
  const current = currentRuns(content, warn);
  for (const recording of study.recordings) {
    const warning = otherPatientWarning(study, recording);
    if (warning) warn(warning);
    if (recording.header.warnings.some(({ message }) => message === OUTDATED_COPY))
      warn(`${recording.name}: ${OUTDATED_COPY}`);
  }

  const files = new StudyFiles();
  try {
    const source = {
      study,
      events,
      isElapsed: content.isElapsed,
      runs: [...upkeep, ...current, ...(await missingArtefactMaps(content, files))],
    };
    const findings = studyFindings(source, (recording) => signalMeasures(() => files.get(recording)));
    const lines = letterLines(findings, draft).filter(
      (line) => isPrinted(line) && !(line.state === 'proposed' && draft.classification === 'normal'),
    );
    const newest = [...newestVersions(study.recordings).values()];

    const subjects = new Map(
      study.recordings.map((recording, index): [string | null, RecordingSubject] => {
        const timeline = timelineOf(recording);
        const versions = study.recordings
          .slice(0, index + 1)
          .filter((other) => timelineOf(other) === timeline);
        const file: RecordingSubject['file'] = () => files.get(recording);
        return [
          recording.id,
          {
            ...timelineSource(source, versions),
            signal: signalMeasures(file),
            recording,
            view: views[timeline],
            file,
            warn,
          },
        ];
      }),
    );
    const sections = [...study.recordings, undefined].flatMap((recording) =>
      Object.entries(SECTIONS).flatMap(([name, section]): SectionPages[] => {
        const { title, runs: reports = [] } = section;
        const timeline = recording ? timelineOf(recording) : null;
        const own = reports
          .map((report) => ({
            report,
            runs: current.filter(
              (run) => run.name === report.kind.name && run.recordingId === (recording?.id ?? null),
            ),
          }))
          .filter(({ runs }) => runs.length > 0);
        const isOwn = ({ recordingId }: Pick<Finding, 'recordingId'>): boolean => recordingId === timeline;
        const {
          findings: added,
          body,
          appendix,
        } = joinedParts([
          partsOrReason(title, warn, () =>
            recording && newest.includes(recording.id)
              ? section.ofFindings?.(subjects.get(recording.id)!, findings.filter(isOwn), lines.filter(isOwn))
              : undefined,
          ),
          ...own.map(({ report, runs }) =>
            partsOrReason(title, warn, () =>
              report.write(runs as never, (run) => subjects.get(run.recordingId)!),
            ),
          ),
        ]);
        findings.push(...added.map((outline) => findingFrom(outline, timeline)));
        const runs = own.flatMap(({ report, runs: some }) => some.map((run) => ({ run, report })));
        return body.length + appendix.length + runs.length > 0
          ? [{ name, title, recording, body, appendix, runs }]
          : [];
      }),
    );
    return { findings, sections };
  } finally {
    files.close();
  }
}

function currentRuns({ study, runs }: ReportContent, warn: Warn): ReportedRun[] {
  return runs.filter((run) => {
    const recording = study.recordings.find(({ id }) => id === run.recordingId);
    if (!recording || isCurrent(run, recording)) return true;
    warn(`"${run.title}" is left out: its recording has changed since it was run.`);
    return false;
  });
}

/** A run that made its recording holds the file's bare fingerprint, since later corrections do not outdate it. */
function isCurrent({ fingerprint }: Run, recording: StudyRecording): boolean {
  return fingerprint === inputFingerprint(recording) || fingerprint === recording.fingerprint;
}

/** A section that fails, for whatever reason, does not keep the rest of the report from being made. */
function partsOrReason(title: string, warn: Warn, write: () => SectionParts | undefined): SectionParts {
  try {
    return write() ?? {};
  } catch (error) {
    warn(`${title}: ${messageOf(error)}`);
    const reason =
      error instanceof InputError ? 'the recording could not be read' : 'the program met a fault';
    return {
      appendix: [{ kind: 'text', text: `Not given: ${reason} when this report was made.`, isNote: true }],
    };
  }
}
