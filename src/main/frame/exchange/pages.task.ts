import type { Span } from '../../../core/eeg/events.ts';
import type { Recording } from '../../../core/eeg/recording.ts';
import { InputError } from '../../../core/errors.ts';
import type { DisplayFilters } from '../../../core/review/display-filters.ts';
import { fieldsAround, mappableEeg, peakSeconds } from '../../../core/review/field.ts';
import { PageReader, type PageView } from '../../../core/review/page.ts';
import { bandMaps, traceSpectra } from '../../../core/review/selection-spectra.ts';
import { defineDiskTask } from '../jobs/disk.ts';
import { channelGlimpses } from './channel-glimpses.ts';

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

/** What the window shows of a recording's samples. */
export default defineDiskTask('pages', {
  prepare: (recording: Recording, view: PageView) => void readerOf(recording, view),
  page: (recording: Recording, view: PageView, span: Span) => readerOf(recording, view).read(span),

  fields(recording: Recording, filters: DisplayFilters, at: Span, offsetsSeconds: number[]) {
    const eeg = scalpOf(recording, filters);
    const seconds = peakSeconds(eeg, at);
    return { seconds, fields: fieldsAround(eeg, seconds, offsetsSeconds) };
  },

  spectra(recording: Recording, view: PageView, label: string, span: Span) {
    const signal = readerOf(recording, view).signalOf(label);
    if (!signal) throw new InputError(`This montage has no trace named ${label}.`);
    return traceSpectra(signal, span);
  },

  bands: (recording: Recording, filters: DisplayFilters, span: Span) =>
    bandMaps(scalpOf(recording, filters), span),

  channels: channelGlimpses,
});
