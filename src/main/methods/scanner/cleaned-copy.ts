/** Cleans a recording of a study, and files the copy, its markers and its record there. */
import { join } from 'node:path';
import type { z } from 'zod';
import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { type EegEvent, LABELS } from '../../../core/eeg/events.ts';
import {
  appliedParameters,
  type Cleaning,
  heartbeatEvents,
  volumeEvents,
} from '../../../core/scanner/cleaning.ts';
import { cleanParameters } from '../../../core/scanner/parameters.ts';
import { DUMMY_VOLUME } from '../../../core/scanner/volumes/markers.ts';
import type { EventEdit } from '../../../shared/api/events.ts';
import { CLEAN_RUN, cleanTag, type scannerApi } from '../../../shared/scanner/api.ts';
import { parseParameters } from '../../../shared/parameters.ts';
import { areBeatsEdited, heartbeatsIn } from '../../../shared/scanner/beats.ts';
import { CLEANED_SUFFIX, cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { isConfirmed, type StudyEvent, type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { discard } from '../../frame/files/operations.ts';
import type { JobServices } from '../../frame/handlers/handler.ts';
import { imagesOf } from '../../frame/images/attachments.ts';
import type { Library } from '../../frame/studies/library.ts';
import { correctionsFor, describeFile } from '../../frame/files/describe-file.ts';
import cleanJob from './clean.job.ts';

export async function cleanInStudy(
  request: z.output<typeof scannerApi.clean.input>,
  services: JobServices,
): Promise<StudyRecording> {
  const { library, recordings, jobs } = services;
  const original = library.studies.recording(timelineOf(library.studies.recording(request.recordingId)));
  const events = library.events.all(original.id);
  const outputPath = join(library.studyFolder(original.studyId), `cleaned-${crypto.randomUUID()}.edf`);
  let copy: StudyRecording;
  try {
    const cleaning = await jobs.run(
      cleanJob,
      {
        source: recordings.source(original.id),
        outputPath,
        parameters: parseParameters(cleanParameters, request.parameters),
        events: library.studies.needsAnnotations(original.id) ? undefined : carriedEvents(events),
        beats: request.findBeatsAgain ? undefined : readersBeats(library, original, events),
        imageTrs: imagesOf(library, original.studyId, 'bold').flatMap(
          ({ details }) => details.settings.trSeconds ?? details.trSeconds ?? [],
        ),
      },
      { title: CLEAN_RUN.title, tag: cleanTag(original.id) },
    );
    copy = fileCopy(original, outputPath, cleaning, services);
  } catch (error) {
    discard(outputPath);
    throw error;
  }
  // The study now rests on the new file, whatever becomes of the old one.
  await recordings.closeAll();
  library.leftovers.clear();
  return copy;
}

function copyOf(library: Library, original: StudyRecording): StudyRecording | undefined {
  return cleanedCopyOf(library.studies.get(original.studyId), original.id);
}

function isFoundVolume({ label, origin }: StudyEvent): boolean {
  return origin === 'analysis' && (label === LABELS.volume || label === DUMMY_VOLUME);
}

/** Without the volumes of an earlier cleaning, which must not pass for the scanner's own markers. */
function carriedEvents(events: readonly StudyEvent[]): EegEvent[] {
  return events
    .filter((event) => isConfirmed(event) && !isFoundVolume(event))
    .map(({ onset, duration, label, channels }) => ({ onset, duration, label, channels }));
}

/** Cleaning again never overwrites a reader's corrections. */
function readersBeats(
  library: Library,
  original: StudyRecording,
  events: readonly StudyEvent[],
): number[] | undefined {
  const copy = copyOf(library, original);
  const slot = { studyId: original.studyId, name: CLEAN_RUN.name, key: '' };
  const earlier = copy && library.runs.latest<Cleaning>({ ...slot, recordingId: copy.id })?.result;
  const beats = heartbeatsIn(events);
  const areTheReaders = earlier ? earlier.beats.source === 'reader' || areBeatsEdited(earlier, beats) : false;
  return areTheReaders && beats.length > 0 ? beats.map(({ onset }) => onset) : undefined;
}

/** A new cleaning takes the old copy's place, so that its results show as out of date and are not lost. */
function fileCopy(
  original: StudyRecording,
  path: string,
  cleaning: Cleaning,
  services: JobServices,
): StudyRecording {
  const { library, publish, changed } = services;
  const { studies } = library;
  const old = copyOf(library, original);
  const { channels } = describeFile(path, {}).header;
  const file = describeFile(path, correctionsFor(channels, original.header.channels, old?.header.channels));
  const { copy, change } = library.database.transaction(() => {
    if (old) {
      studies.setFile(old.id, file, 'Replace a cleaned copy');
      library.leftovers.add(library.studyFolder(old.studyId), old.path);
    }
    const { id } =
      old ?? studies.addRecording(original.studyId, original.name + CLEANED_SUFFIX, file, original.id);
    library.runs.save({
      ...CLEAN_RUN,
      studyId: original.studyId,
      recordingId: id,
      key: '',
      parameters: appliedParameters(cleaning),
      seed: DEFAULT_SEED,
      // Without the corrections: marking a channel of the copy as bad does not change how it was made.
      fingerprint: file.fingerprint,
      result: cleaning,
    });
    const edit = markerEdit(cleaning, library.events.all(id));
    return { copy: studies.recording(id), change: library.events.edit(id, edit) };
  });
  publish(change);
  changed('studies', 'runs');
  return copy;
}

function markerEdit(cleaning: Cleaning, events: readonly StudyEvent[]): EventEdit {
  const areBeatsNew = cleaning.beats.source !== 'reader';
  const isReplaced = (event: StudyEvent): boolean =>
    [LABELS.volume, DUMMY_VOLUME].includes(event.label) || (areBeatsNew && event.label === LABELS.heartbeat);
  return {
    description: 'Mark volumes and heartbeats',
    origin: 'analysis',
    add: [...volumeEvents(cleaning), ...(areBeatsNew ? heartbeatEvents(cleaning) : [])],
    remove: events.filter(isReplaced).map(({ id }) => id),
  };
}
