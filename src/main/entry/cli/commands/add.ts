import { type JobContext, stage } from '../../../../core/analysis.ts';
import { InputError } from '../../../../core/errors.ts';
import type { RefusedFile } from '../../../../shared/api/work-list.ts';
import { type StudyRecording, timelineOf } from '../../../../shared/study.ts';
import { Disk } from '../../../frame/jobs/disk.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { LibraryInUseError } from '../../../frame/studies/library-folder.ts';
import { RecordingFiles } from '../../../frame/studies/recording-files.ts';
import { addRecordings } from '../../../frame/work-list/add-recordings.ts';
import { summarise } from '../../../frame/work-list/summaries.ts';
import { runPass } from '../../../methods/first-pass/run-pass.ts';
import { defineCommand, warn } from '../command.ts';
import { studyListing } from '../study-listing.ts';

function openLibrary(folder: string): Library {
  try {
    return new Library(folder);
  } catch (error) {
    if (!(error instanceof LibraryInUseError)) throw error;
    throw new InputError(
      `${error.message} Nothing was added. An open window takes recordings from its watched folder: see Library, Incoming recordings.`,
    );
  }
}

/** A study that the library had is left as it is if it has been opened or signed, or has had its pass. */
async function passOver(
  recording: StudyRecording,
  { library, recordings }: { library: Library; recordings: RecordingFiles },
  context: JobContext,
): Promise<RefusedFile[]> {
  const { firstPasses, workList, reports } = library;
  const recordingId = timelineOf(recording);
  const state = firstPasses.status(recordingId)?.state;
  const isDue = workList.isUnread(recording.studyId) ? state !== 'done' : state === 'waiting';
  if (!isDue || reports.signatures(recording.studyId).length > 0) return [];
  firstPasses.queue(recordingId);
  await runPass(
    { recordingId, queuedAt: '', starts: 0 },
    {
      library,
      recordings,
      jobs: { run: (job, input) => job.run(input, context) },
      changed() {},
      publish: (change) => change,
    },
  );
  const ended = firstPasses.status(recordingId)!;
  return ended.state === 'done'
    ? []
    : ended.notes.map(({ text }) => ({ file: recording.path, reason: text }));
}

export default defineCommand<{ dataDir?: string }>({
  summary: 'Add recordings to the library as studies, and run the first pass on each',
  configure: (command) =>
    void command
      .argument('<paths...>', 'recordings, and folders to search for them')
      .option('--data-dir <dir>', 'where the studies are kept'),
  async run(paths, { dataDir = defaultDataFolder() }, context) {
    const library = openLibrary(dataDir);
    try {
      const disk = new Disk();
      const services = { library, disk, recordings: new RecordingFiles(library, disk) };
      const { recordings, failed } = await addRecordings(paths, services);
      if (recordings.length === 0) throw new InputError(failed.map(({ reason }) => reason).join('\n'));
      for (const [index, recording] of recordings.entries()) {
        const own = stage(context, index / recordings.length, (index + 1) / recordings.length);
        failed.push(...(await passOver(recording, services, own)));
        await summarise(library, recording.studyId);
      }
      for (const { reason } of failed) warn(reason);
      const { studies, text } = await studyListing(
        library,
        new Set(recordings.map(({ studyId }) => studyId)),
      );
      return { json: { studies, failed }, text };
    } finally {
      library.close();
    }
  },
});
