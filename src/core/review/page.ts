/** A page of EEG: a stretch of a recording in a montage, filtered and ready to draw. */
import type { Mixture } from '../dsp/mix.ts';
import { filtered, mixed, picked, resampled } from '../eeg/derived.ts';
import { endOf, type Span, subtractSpans } from '../eeg/events.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import {
  type Montage,
  montageTitle,
  type MontageTrace,
  montageTraces,
  type Trace,
  usableMontage,
} from '../eeg/montages.ts';
import { allChannels, type Recording, sampleRange } from '../eeg/recording.ts';
import { scalpChannels } from '../eeg/scalp.ts';
import { median, quantileOfSorted } from '../stats/descriptive.ts';
import { keepExtremes } from './decimate.ts';
import { DEFAULT_FILTERS, type DisplayFilters, displaySections, filtersAt } from './display-filters.ts';

export interface PageView {
  montage: Montage;
  filters: DisplayFilters;
}

export const DEFAULT_VIEW: PageView = { montage: 'LB-18.1', filters: DEFAULT_FILTERS };

export interface PageTrace extends Trace {
  /** Value i lies at `startSeconds` + i ÷ `rateHz`; NaN in a gap. */
  samples: Float32Array;
  startSeconds: number;
  rateHz: number;
  /** The value that sits on the trace's baseline. */
  centre: number;
  /** For a trace with a gain of its own, such as ECG: the range of values that should fill its row. */
  ownRange: number | null;
}

export interface Page extends Span {
  montageTitle: string;
  filters: DisplayFilters;
  traces: PageTrace[];
  gaps: Span[];
}

/** Two values for each pixel of a 4K screen. */
const MOST_VALUES_A_TRACE = 8192;
const MOST_VALUES_A_READ = 4_000_000;
const RANGE_PROBES = 5;
const PROBE_SECONDS = 4;

/** Traces that one recording can give in one read. */
interface Group {
  traces: MontageTrace[];
  signals: Recording;
  rateHz: number;
  /** False for levels. */
  isFiltered: boolean;
}

/** Reads pages in one montage and set of filters. Keep it between pages: making it probes the recording. */
export class PageReader {
  readonly traces: MontageTrace[];
  private readonly groups: Group[];
  private readonly ownRanges = new Map<MontageTrace, number>();
  private readonly gaps: Span[];
  private readonly heading: Pick<Page, 'montageTitle' | 'filters'>;

  constructor(recording: Recording, { montage, filters }: PageView = DEFAULT_VIEW) {
    const usable = usableMontage(montage, recording.channels);
    this.gaps = gapsOf(recording);
    this.traces = montageTraces(usable, recording.channels);
    this.groups = groupTraces(recording, this.traces, filters);
    const fastestHz = Math.max(...this.groups.map(({ rateHz }) => rateHz));
    const eegHz = this.groups.find(({ traces }) => traces.some(({ kind }) => kind === 'eeg'))?.rateHz;
    this.heading = { montageTitle: montageTitle(usable), filters: filtersAt(filters, eegHz ?? fastestHz) };
    for (const group of this.groups.filter(({ isFiltered }) => isFiltered)) this.probeRanges(group);
  }

  read(span: Span): Page {
    const drawn = new Map(this.groups.flatMap((group) => this.readGroup(group, span)));

    return {
      onset: span.onset,
      duration: span.duration,
      ...this.heading,
      traces: this.traces.map((trace) => drawn.get(trace)!),
      gaps: this.gaps.filter((gap) => gap.onset < endOf(span) && endOf(gap) > span.onset),
    };
  }

  /** One trace at its full rate. */
  signalOf(label: string): Recording | undefined {
    const group = this.groups.find(({ traces }) => traces.some((trace) => trace.label === label));
    if (!group) return undefined;
    const index = group.traces.findIndex((trace) => trace.label === label);
    return picked(group.signals, [index]);
  }

  private readGroup(group: Group, span: Span): [MontageTrace, PageTrace][] {
    const { values, ...timing } = readThinned(group, span);
    return group.traces.map((trace, index) => {
      const { mixture: _mixture, lessAverage: _lessAverage, ...described } = trace;
      const samples = values[index];
      const scale = group.isFiltered
        ? {
            centre: this.heading.filters.lowHz === null ? extent(samples).middle : 0,
            ownRange: this.ownRanges.get(trace) ?? null,
          }
        : fitted(samples);
      return [trace, { ...described, ...timing, ...scale, samples }];
    });
  }

  /** Gains come from the whole recording, so that they stay put from page to page. */
  private probeRanges({ traces, signals, rateHz }: Group): void {
    const own = [...traces.keys()].filter((index) => hasOwnGain(traces[index]));
    const { segments } = signals;
    if (own.length === 0 || segments.length === 0) return;
    const probes = Array.from({ length: RANGE_PROBES }, (_, probe) => {
      const place = ((probe + 0.5) / RANGE_PROBES) * segments.length;
      const { onset, duration } = segments[Math.floor(place)];
      const { start, end } = sampleRange(
        { onset: onset + (place % 1) * duration, duration: PROBE_SECONDS },
        rateHz,
      );
      return signals.read(own, start, end - start).map((signal) => extent(signal));
    });
    own.forEach((index, slot) => {
      const ranges = probes.map((probe) => probe[slot].high - probe[slot].low);
      this.ownRanges.set(traces[index], median(ranges) || Math.max(...ranges) || 1);
    });
  }
}

/** One page. For several, keep a `PageReader`. */
export function readPage(recording: Recording, span: Span, view: PageView = DEFAULT_VIEW): Page {
  return new PageReader(recording, view).read(span);
}

export function gapsOf({
  durationSeconds,
  segments,
}: Pick<Recording, 'durationSeconds' | 'segments'>): Span[] {
  // Segments that touch can leave a rounding error between them.
  return subtractSpans([{ onset: 0, duration: durationSeconds }], segments).filter(
    ({ duration }) => duration > 1e-6,
  );
}

/** Triggers, oximetry, heart rate and the like, which are drawn unfiltered because their level is what matters. */
export function isLevel({ kind, unit }: Trace): boolean {
  return kind === 'trigger' || (unit !== 'uV' && (kind === 'other' || kind === 'motion'));
}

function hasOwnGain({ kind, unit }: Trace): boolean {
  return unit !== 'uV' || kind === 'ecg' || kind === 'emg' || kind === 'motion';
}

function groupTraces(recording: Recording, traces: MontageTrace[], filters: DisplayFilters): Group[] {
  const scalp = scalpChannels(recording.channels);
  const average: Mixture = scalp.map((index) => [index, 1 / scalp.length]);
  const rateOf = ({ mixture, lessAverage }: MontageTrace): number =>
    Math.max(
      ...[...mixture, ...(lessAverage ? average : [])].map(([index]) => recording.channels[index].rateHz),
    );
  const alike = Map.groupBy(traces, (trace) => `${rateOf(trace)} ${trace.lessAverage} ${isLevel(trace)}`);
  return [...alike.values()].map((members) => {
    const rateHz = rateOf(members[0]);
    const isFiltered = !isLevel(members[0]);
    const derived = mixed(
      resampled(recording, rateHz),
      members.map(({ label, mixture }) => ({ channel: makeChannel(label, rateHz), mixture })),
      members[0].lessAverage ? average : [],
    );
    const signals = isFiltered ? filtered(derived, () => displaySections(filters, rateHz)) : derived;
    return { traces: members, signals, rateHz, isFiltered };
  });
}

/** The span with a sample to spare at each end, thinned to its extremes if it has more than a screen can show. */
function readThinned(
  { signals, rateHz }: Group,
  span: Span,
): { values: Float32Array[]; startSeconds: number; rateHz: number } {
  const wanted = allChannels(signals);
  const first = Math.floor(span.onset * rateHz);
  const count = Math.ceil(endOf(span) * rateHz) + 1 - first;
  if (count <= MOST_VALUES_A_TRACE) {
    return { values: signals.read(wanted, first, count), startSeconds: first / rateHz, rateHz };
  }
  const size = Math.ceil((2 * count) / MOST_VALUES_A_TRACE);
  const block = size * Math.ceil(MOST_VALUES_A_READ / wanted.length / size);
  const values = wanted.map(() => new Float32Array(2 * Math.ceil(count / size)));
  for (let done = 0; done < count; done += block) {
    signals
      .read(wanted, first + done, Math.min(block, count - done))
      .forEach((signal, index) => values[index].set(keepExtremes(signal, size), (2 * done) / size));
  }
  return { values, startSeconds: (first + size / 4) / rateHz, rateHz: (2 * rateHz) / size };
}

function extent(samples: Float32Array): { low: number; middle: number; high: number } {
  const sorted = samples.filter((value) => !Number.isNaN(value)).sort();
  const [low, middle, high] = [0, 0.5, 1].map((share) => quantileOfSorted(sorted, share) || 0);
  return { low, middle, high };
}

function fitted(samples: Float32Array): Pick<PageTrace, 'centre' | 'ownRange'> {
  const { low, high } = extent(samples);
  return { centre: (low + high) / 2, ownRange: high - low || 1 };
}
