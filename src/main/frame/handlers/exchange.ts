import { extname } from 'node:path';
import { exchangeApi } from '../../../shared/api/exchange.ts';
import { channelGlimpses } from '../exchange/channel-glimpses.ts';
import exportJob from '../exchange/export-recording.job.ts';
import readEventsJob from '../exchange/read-events.job.ts';
import { inspectRecording, openRecording } from '../files/open-recording.ts';
import { handle } from './handler.ts';

const TABLE_EXTENSIONS = ['.tsv', '.csv', '.txt'];

function holdsOnlyEvents(path: string): boolean {
  try {
    const file = inspectRecording({ path });
    file.close();
    return file.channels.length === 0;
  } catch {
    return TABLE_EXTENSIONS.includes(extname(path).toLowerCase());
  }
}

export default [
  handle(exchangeApi.channels, ({ recordingId }, { recordings }) => {
    const file = openRecording(recordings.source(recordingId));
    try {
      return channelGlimpses(file);
    } finally {
      file.close();
    }
  }),

  handle(exchangeApi.holdsOnlyEvents, ({ path }) => holdsOnlyEvents(path)),

  handle(exchangeApi.readEvents, ({ recordingId, path, choices }, { library, jobs }) => {
    const recording = library.studies.recording(recordingId).header;
    return jobs.run(
      readEventsJob,
      { path, recording, choices },
      { title: 'Reading events', tag: 'read events' },
    );
  }),

  handle(exchangeApi.writeEvents, async ({ recordingId, path, events }, { library, recordings }) => {
    const { writeEventTable } = await import('../files/event-files.ts');
    const { header } = library.studies.recording(recordingId);
    // Events can be exported while the recording's file is away.
    const source = recordings.state(recordingId) === 'present' ? recordings.source(recordingId) : undefined;
    return writeEventTable(path, events, { ...header, source });
  }),

  handle(exchangeApi.exportRecording, ({ recordingId, ...request }, { library, recordings, jobs }) => {
    const { studyId } = library.studies.recording(recordingId);
    const { patient } = library.studies.list().find(({ id }) => id === studyId)!;
    return jobs.run(
      exportJob,
      { ...request, patient, source: recordings.source(recordingId) },
      { title: 'Exporting the recording' },
    );
  }),
];
