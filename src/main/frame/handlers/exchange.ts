import { exchangeApi } from '../../../shared/api/exchange.ts';
import { timelineOf } from '../../../shared/study.ts';
import chosenFiles from '../exchange/chosen-files.task.ts';
import exportJob from '../exchange/export-recording.job.ts';
import pages from '../exchange/pages.task.ts';
import readEventsJob from '../exchange/read-events.job.ts';
import { handle } from './handler.ts';

export default [
  handle(exchangeApi.channels, ({ recordingId }, { recordings }) =>
    recordings.read(recordingId, pages, 'channels'),
  ),

  handle(exchangeApi.holdsOnlyEvents, ({ path }, { disk }) =>
    disk.call(chosenFiles, 'holdsOnlyEvents', path),
  ),

  handle(exchangeApi.readEvents, ({ recordingId, path, choices }, { library, jobs }) => {
    const { studies } = library;
    const own = studies.recording(recordingId);
    const recording = { ...own.header, source: { path: studies.recording(timelineOf(own)).path } };
    return jobs.run(
      readEventsJob,
      { path, recording, choices },
      { title: 'Reading events', tag: 'read events' },
    );
  }),

  handle(exchangeApi.writeEvents, async ({ recordingId, path, events }, { library, recordings, disk }) => {
    const { header } = library.studies.recording(recordingId);
    // Events can be exported while the recording's file is away.
    const source =
      (await recordings.promptState(recordingId)) === 'present' ? recordings.source(recordingId) : undefined;
    return disk.call(chosenFiles, 'writeEvents', path, events, { ...header, source });
  }),

  handle(exchangeApi.exportRecording, async ({ recordingId, ...request }, { library, recordings, jobs }) => {
    const { studyId } = library.studies.recording(recordingId);
    const { patient } = library.studies.get(studyId);
    // The export may replace a file that was paged through earlier.
    await recordings.closeAll();
    return jobs.run(
      exportJob,
      { ...request, patient, source: recordings.source(recordingId) },
      { title: 'Exporting the recording' },
    );
  }),
];
