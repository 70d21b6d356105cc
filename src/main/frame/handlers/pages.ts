import { pagesApi } from '../../../shared/api/pages.ts';
import { firstViewOf, pageViewSchema, VIEW_SETTING } from '../../../shared/review/view-settings.ts';
import { timelineOf } from '../../../shared/study.ts';
import pages from '../exchange/pages.task.ts';
import { handle } from './handler.ts';

export default [
  handle(pagesApi.prepare, ({ recordingId }, { library, recordings }) => {
    const recording = library.studies.recording(recordingId);
    const view =
      library.settings.get(timelineOf(recording), VIEW_SETTING) ?? firstViewOf(recording.header.channels);
    return recordings.read(recordingId, pages, 'prepare', pageViewSchema.parse(view));
  }),
  handle(pagesApi.read, ({ recordingId, view, span }, { recordings }) =>
    recordings.read(recordingId, pages, 'page', view, span),
  ),
  handle(pagesApi.fields, ({ recordingId, filters, at, offsetsSeconds }, { recordings }) =>
    recordings.read(recordingId, pages, 'fields', filters, at, offsetsSeconds),
  ),
  handle(pagesApi.spectra, ({ recordingId, view, label, span }, { recordings }) =>
    recordings.read(recordingId, pages, 'spectra', view, label, span),
  ),
  handle(pagesApi.bands, ({ recordingId, filters, span }, { recordings }) =>
    recordings.read(recordingId, pages, 'bands', filters, span),
  ),
];
