import { endOf, type Span } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { humHz } from '../../../core/review/mains.ts';
import { type PageTrace, readPage } from '../../../core/review/page.ts';
import { clamp, median } from '../../../core/stats/descriptive.ts';
import type { Figure } from '../../../shared/figures/figure.ts';
import { fittingRowUv } from '../../../shared/figures/page/geometry.ts';
import type { Palette } from '../../../shared/figures/palette.ts';
import { ROW_HEIGHT, tracesFigure, type TracesOptions } from '../../../shared/figures/traces.ts';
import { arranged, firstViewOf, type ViewSettings } from '../../../shared/review/view-settings.ts';

/** Across a report page this is about 25 mm/s, near enough to the screen for waves to keep their look. */
const EXCERPT_SECONDS = 6;
const LONGEST_EXCERPT_SECONDS = 20;
const CONTEXT_SECONDS = 1.5;

/** The scale follows the largest traces only up to this many times what the middle one needs. */
const MOST_TIMES_USUAL = 6;

/** Fits the traces of sound electrodes, unless a few are so large that this would flatten the rest. */
function scaleDespiteOutliers(traces: readonly PageTrace[], faulty: readonly string[]): number | undefined {
  const eeg = traces.filter(({ ownRange }) => ownRange === null);
  const sound = eeg.filter(({ inputs }) => !inputs.some((name) => faulty.includes(name)));
  const mostUv = MOST_TIMES_USUAL * median(eeg.map((trace) => fittingRowUv([trace])));
  const rowUv = Math.min(mostUv, fittingRowUv(sound.length > 0 ? sound : eeg));
  return rowUv < fittingRowUv(eeg) ? ROW_HEIGHT / rowUv : undefined;
}

interface ExcerptOptions extends TracesOptions {
  settings?: ViewSettings;
  /** Electrodes that have no say in the scale. */
  faulty?: readonly string[];
}

/** The EEG around a moment or an event, in the reader's montage, filters and order of traces. */
export function excerptFigure(
  file: RecordingFile,
  around: Span,
  palette: Palette,
  { settings = firstViewOf(file.channels), faulty = [], ...options }: ExcerptOptions = {},
): Figure {
  const wanted = clamp(around.duration + 2 * CONTEXT_SECONDS, EXCERPT_SECONDS, LONGEST_EXCERPT_SECONDS);
  const duration = Math.min(wanted, file.durationSeconds);
  const centred = Math.min((around.onset + endOf(around) - duration) / 2, around.onset - CONTEXT_SECONDS);
  const span = { onset: clamp(centred, 0, file.durationSeconds - duration), duration };
  const plain = readPage(file, span, settings);
  // On paper the hum of one bad electrode inks over its neighbours, and nobody can switch the notch on.
  const notchHz = plain.filters.notchHz
    ? undefined
    : plain.traces.map((trace) => humHz({ ...plain, traces: [trace] })).find(Boolean);
  const page = notchHz
    ? readPage(file, span, { ...settings, filters: { ...settings.filters, notchHz } })
    : plain;
  return tracesFigure({ ...page, traces: arranged(page.traces, settings) }, palette, {
    startTime: file.startTime,
    pixelsPerUv: scaleDespiteOutliers(page.traces, faulty),
    gains: settings.gains,
    ...options,
  });
}
