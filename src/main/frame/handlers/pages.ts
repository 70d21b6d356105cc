import type { Recording } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import { fieldsAround, mappableEeg, peakSeconds } from '../../../core/review/field.ts';
import { PageReader } from '../../../core/review/page.ts';
import { bandMaps, traceSpectra } from '../../../core/review/selection-spectra.ts';
import { pagesApi } from '../../../shared/api/pages.ts';
import { handle } from './handler.ts';

/** Keeps what was last made from each open file, since it is asked for again with every page or cursor move. */
function remembered<Settings, Made>(
  make: (recording: Recording, settings: Settings) => Made,
): (recording: Recording, settings: Settings) => Made {
  const last = new WeakMap<Recording, { key: string; made: Made }>();
  return (recording, settings) => {
    const key = JSON.stringify(settings);
    if (last.get(recording)?.key !== key) last.set(recording, { key, made: make(recording, settings) });
    return last.get(recording)!.made;
  };
}

const readerOf = remembered(
  (...given: Required<ConstructorParameters<typeof PageReader>>) => new PageReader(...given),
);
const scalpOf = remembered((...given: Required<Parameters<typeof mappableEeg>>) => mappableEeg(...given));

export default [
  handle(pagesApi.read, ({ recordingId, view, span }, { recordings }) =>
    readerOf(recordings.open(recordingId), view).read(span),
  ),

  handle(pagesApi.fields, ({ recordingId, filters, at, offsetsSeconds }, { recordings }) => {
    const eeg = scalpOf(recordings.open(recordingId), filters);
    const seconds = peakSeconds(eeg, at);
    return { seconds, fields: fieldsAround(eeg, seconds, offsetsSeconds) };
  }),

  handle(pagesApi.spectra, ({ recordingId, view, label, span }, { recordings }) => {
    const signal = readerOf(recordings.open(recordingId), view).signalOf(label);
    if (!signal) throw new InputError(`This montage has no trace named ${label}.`);
    return traceSpectra(signal, span);
  }),

  handle(pagesApi.bands, ({ recordingId, filters, span }, { recordings }) =>
    bandMaps(scalpOf(recordings.open(recordingId), filters), span),
  ),
];
