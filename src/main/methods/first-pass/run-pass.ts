/** One time line's first pass: annotations, cleaning if it is scanner EEG, the analyses, and keeping what they give. */
import { chosenReference, REFERENCE_SETTING } from '../../../shared/alpha/references-api.ts';
import type { Reference } from '../../../core/alpha/reference.ts';
import { ageAt } from '../../../core/eeg/age.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { type FirstPassNote, firstPassTag } from '../../../shared/api/work-list.ts';
import { areVoltagesSound } from '../../../shared/findings/source.ts';
import { UNIT_NOTE } from '../../../shared/first-pass/wording.ts';
import { cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { type StudyRecording, verdictsOf } from '../../../shared/study.ts';
import { explain } from '../../frame/failures.ts';
import type { JobServices } from '../../frame/handlers/handler.ts';
import { readAnnotations } from '../../frame/reading/file-annotations.ts';
import { holdsGradientArtefact } from '../../frame/reading/scanner-artefact.ts';
import type { QueuedPass } from '../../frame/studies/first-passes.ts';
import type { Library } from '../../frame/studies/library.ts';
import { asReader } from '../../frame/studies/reader.ts';
import { referencesOf } from '../alpha/references.ts';
import firstPassJob from './first-pass.job.ts';
import { keepResults } from './keep-results.ts';

/** In the audit log. Its steps are thereby in no reader's undo history. */
const AUTHOR = 'First pass';
/** A pass that has brought the program down so often is not tried again. */
const MOST_STARTS = 3;

/** Notes how it ended. Only a cancel is thrown, since its caller knows whether that was meant for good. */
export function runPass({ recordingId, starts }: QueuedPass, services: JobServices): Promise<void> {
  const { library, recordings } = services;
  const { firstPasses } = library;
  return asReader(AUTHOR, async () => {
    if (starts >= MOST_STARTS) {
      const text = `The program ended ${MOST_STARTS} times while it was working on this recording.`;
      return firstPasses.finish(recordingId, 'failed', [{ text }]);
    }
    firstPasses.countStarts(recordingId, starts + 1);
    try {
      await analyse(recordingId, services);
    } catch (error) {
      const { kind, message } = explain(error);
      if (kind === 'cancelled') throw error;
      const isAway = (await recordings.promptState(recordingId)) === 'missing';
      firstPasses.finish(recordingId, isAway ? 'away' : 'failed', [{ text: message }]);
    }
  });
}

async function analyse(timelineId: string, services: JobServices): Promise<void> {
  const { library, recordings, jobs, publish } = services;
  const { studies, events } = library;
  const job = { title: AUTHOR, tag: firstPassTag(timelineId) };
  await readAnnotations(timelineId, services, job);
  const recording = await readableVersion(timelineId, services);
  const ageYears = ageAt(studies.get(recording.studyId).patient.birthDate, recording.header.startTime);
  const request = {
    source: recordings.source(recording.id),
    verdicts: verdictsOf(events.all(timelineId)),
    reference: referenceFor(library, ageYears),
    ageYears,
  };
  const { results, skipped } = await jobs.run(firstPassJob, request, job);
  const notes = skipped.map(({ name, title, reason, isFault }): FirstPassNote => ({
    name,
    text: isFault ? `${title} failed: ${reason}` : reason,
  }));
  if (!areVoltagesSound(recording.header)) {
    const text =
      'The file’s unit is in doubt, which can hide findings. Once it is corrected, the first pass runs again.';
    notes.unshift({ name: UNIT_NOTE, text });
  }
  library.database
    .transaction(() => {
      library.firstPasses.finish(timelineId, 'done', notes);
      return keepResults(library, recording, results);
    })
    .forEach(publish);
}

/** The cleaned copy of scanner EEG, which is made first if there is none. Uncleaned, it would give only artefact. */
async function readableVersion(timelineId: string, services: JobServices): Promise<StudyRecording> {
  const { library } = services;
  const original = library.studies.recording(timelineId);
  const copy = (): StudyRecording | undefined =>
    cleanedCopyOf(library.studies.get(original.studyId), timelineId);
  const job = { title: AUTHOR, tag: firstPassTag(timelineId) };
  if (copy() || !(await holdsGradientArtefact(original, services, job))) return copy() ?? original;
  const { cleanInStudy } = await import('../scanner/cleaned-copy.ts');
  const parameters = library.settings.get<Record<string, unknown>>(timelineId, 'analysis.clean') ?? {};
  return copy() ?? cleanInStudy({ recordingId: timelineId, parameters, findBeatsAgain: false }, services);
}

function referenceFor(library: Library, ageYears: number | null): Reference {
  const chosenId = library.settings.get<string>(LIBRARY, REFERENCE_SETTING);
  return chosenReference(referencesOf(library), chosenId, ageYears).reference;
}
