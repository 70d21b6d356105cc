/** What the artefacts looked like at each stage of cleaning, measured on a sample of the recording. */
import { butterworth } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { bandPower, hann, meanSpectrum, periodograms, type Spectrum } from '../dsp/spectrum.ts';
import { type Span, subtractSpans } from '../eeg/events.ts';
import { allChannels, type Channel, channelName } from '../eeg/recording.ts';
import { mean, median } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { meanRow } from './epochs.ts';
import { readWindow, spreadWindows } from './volumes/probe.ts';
import type { ScanRun } from './volumes/run.ts';
import type { WorkingCopy } from './working-copy.ts';

export interface Harmonic {
  hz: number;
  /** Above the neighbouring spectrum. */
  beforeDb: number;
  afterDb: number;
}

export interface Quality {
  /** The rate of the excerpts and beat-locked means. */
  rateHz: number;
  /** The mean over channels during scanning; null when there are not 8 s of it. */
  spectra: { before: Spectrum; after: Spectrum } | null;
  harmonics: Harmonic[];
  /** Root mean square in `EEG_BAND` during scanning. */
  channels: { name: string; beforeUv: number; afterUv: number }[];
  /** The same, after cleaning, for the median channel while the scanner was silent. */
  unscannedUv: number | null;
  /** Each EEG channel's mean around the heartbeats, before and after the pulse artefact was removed. */
  locked: { before: Float32Array[]; after: Float32Array[] };
  excerpt: Span & {
    channels: Channel[];
    raw: Float32Array[];
    gradientFree: Float32Array[];
    cleaned: Float32Array[];
  };
}

interface StageMeasures {
  spectra: Spectrum[];
  locked: Float32Array[];
  excerpt: Float32Array[];
}

/** The band over which the size of the EEG is stated. */
const EEG_BAND = { lowHz: 1, highHz: 45 };
export const LOCKED_SECONDS = { from: -0.1, to: 0.7 };
const SPECTRUM_SECONDS = 8;
/** Windows of all channels together that a spectrum averages, and at least this many of each. */
const SPECTRUM_WINDOWS = 800;
const FEWEST_WINDOWS = 16;
const LOCKED_BEATS = 1000;
const PEAK_HZ = 0.26;
const NEIGHBOURHOOD_HZ = { from: 0.75, to: 3 };
const HIGHEST_HARMONIC_HZ = 75;
const EXCERPT_SECONDS = 5;
const EXCERPT_CHANNELS = 6;

/** Measures the same places of the working copy at each stage. */
export class QualityMeter {
  private readonly copy: WorkingCopy;
  private readonly scalp: readonly number[];
  private readonly runs: readonly ScanRun[];
  private readonly beats: readonly number[];
  private readonly measured: readonly number[];
  private readonly shown: readonly number[];
  private readonly scanned: readonly Span[];

  constructor(
    copy: WorkingCopy,
    scalp: readonly number[],
    runs: readonly ScanRun[],
    beats: readonly number[],
  ) {
    this.copy = copy;
    this.scalp = scalp;
    this.runs = runs;
    this.beats = beats;
    this.scanned = runs.length > 0 ? runs : copy.segments;
    this.measured = scalp.length > 0 ? scalp : allChannels(copy);

    const ecg = allChannels(copy).filter((index) => copy.channels[index].kind === 'ecg');
    this.shown = [...new Set([...spreadOut(this.measured, EXCERPT_CHANNELS), ...ecg.slice(0, 1)])];
  }

  /** With the gradient artefact still there. */
  first(): Omit<StageMeasures, 'locked'> {
    return { spectra: spectraOf(this.copy, this.measured, this.scanned), excerpt: this.excerpt() };
  }

  /** With only the pulse artefact left. */
  between(): Omit<StageMeasures, 'spectra'> {
    const locked =
      this.beats.length > 0 ? this.scalp.map((channel) => lockedMean(this.copy, channel, this.beats)) : [];
    return { locked, excerpt: this.excerpt() };
  }

  private excerpt(): Float32Array[] {
    return excerptOf(this.copy, this.shown, this.excerptSpan());
  }

  /** Measures the cleaned copy, and sets it against the earlier stages. */
  compare(raw: Omit<StageMeasures, 'locked'>, gradientFree: Omit<StageMeasures, 'spectra'>): Quality {
    const { copy, runs } = this;
    const cleaned = { ...this.first(), ...this.between() };
    const [before, after] = [raw, cleaned].map(({ spectra }) => meanSpectrum(spectra));
    const sliceRates = runs.flatMap(({ sliceHz }) => sliceHz ?? []);
    const distinct = sliceRates.filter(
      (hz, i) => sliceRates.findIndex((other) => Math.abs(other - hz) < 0.05) === i,
    );
    const unscanned =
      runs.length > 0 ? spectraOf(copy, this.measured, subtractSpans(copy.segments, runs)) : [];
    const hasSpectra = raw.spectra.length > 0;
    return {
      rateHz: copy.rateHz,
      spectra: hasSpectra ? { before, after } : null,
      harmonics: hasSpectra
        ? distinct.flatMap((hz) => harmonicsOf(before, after, hz)).sort((a, b) => a.hz - b.hz)
        : [],
      channels: raw.spectra.map((spectrum, slot) => ({
        name: channelName(copy.channels[this.measured[slot]]),
        beforeUv: sizeUv(spectrum),
        afterUv: sizeUv(cleaned.spectra[slot]),
      })),
      unscannedUv: unscanned.length > 0 ? median(unscanned.map(sizeUv)) : null,
      locked: { before: gradientFree.locked, after: cleaned.locked },
      excerpt: {
        ...this.excerptSpan(),
        channels: this.shown.map((index) => copy.channels[index]),
        raw: raw.excerpt,
        gradientFree: gradientFree.excerpt,
        cleaned: cleaned.excerpt,
      },
    };
  }

  /** A third of the way into the longest run. */
  private excerptSpan(): Span {
    const [longest] = this.scanned.toSorted((a, b) => b.duration - a.duration);
    const duration = Math.min(EXCERPT_SECONDS, longest.duration);
    return { onset: longest.onset + (longest.duration - duration) / 3, duration };
  }
}

/** Each channel's spectrum within the spans; empty when no span is long enough for one window. */
function spectraOf(copy: WorkingCopy, channels: readonly number[], spans: readonly Span[]): Spectrum[] {
  const count = Math.max(FEWEST_WINDOWS, Math.floor(SPECTRUM_WINDOWS / channels.length));
  const long = spans.filter(({ duration }) => duration >= SPECTRUM_SECONDS);
  const starts = spreadWindows(long, SPECTRUM_SECONDS, count).map(({ onset }) =>
    Math.floor(onset * copy.rateHz),
  );
  if (starts.length === 0) return [];
  const tapers = [hann(SPECTRUM_SECONDS * copy.rateHz)];
  return channels.map((channel) => {
    const frames = starts.map((start) => copy.read([channel], start, SPECTRUM_SECONDS * copy.rateHz)[0]);
    return meanSpectrum(periodograms(frames, copy.rateHz, tapers));
  });
}

function sizeUv(spectrum: Spectrum): number {
  return Math.sqrt(bandPower(spectrum, EEG_BAND.lowHz, EEG_BAND.highHz));
}

/** The highest bin near a frequency against the median of the bins around it. */
export function peakDb({ stepHz, density }: Spectrum, hz: number): number {
  const within = (from: number, to: number): Float32Array =>
    density.filter((_, bin) => Math.abs(bin * stepHz - hz) >= from && Math.abs(bin * stepHz - hz) <= to);
  const around = median(within(NEIGHBOURHOOD_HZ.from, NEIGHBOURHOOD_HZ.to));
  return 10 * Math.log10(Math.max(...within(0, PEAK_HZ)) / around);
}

function harmonicsOf(before: Spectrum, after: Spectrum, sliceHz: number): Harmonic[] {
  return Array.from({ length: Math.floor(HIGHEST_HARMONIC_HZ / sliceHz) }, (_, index) => {
    const hz = (index + 1) * sliceHz;
    return { hz, beforeDb: peakDb(before, hz), afterDb: peakDb(after, hz) };
  });
}

/** A channel's mean around the beats, about its own level. */
function lockedMean(copy: WorkingCopy, channel: number, beats: readonly number[]): Float32Array {
  const signal = copy.whole(channel);
  const length = Math.round((LOCKED_SECONDS.to - LOCKED_SECONDS.from) * copy.rateHz);
  const rows = spreadOut(beats, LOCKED_BEATS)
    .filter((beat) => beat + LOCKED_SECONDS.from >= 0)
    .map((beat) => Math.round((beat + LOCKED_SECONDS.from) * copy.rateHz))
    .map((start) => signal.subarray(start, start + length))
    .filter((row) => row.length === length);
  const locked = meanRow(rows);
  const level = mean(locked);
  return locked.map((value) => value - level);
}

/** A few seconds of some channels, without their drift. */
function excerptOf(copy: WorkingCopy, channels: readonly number[], span: Span): Float32Array[] {
  const signals = readWindow(copy, channels, span);
  filtfilt(butterworth(1, { lowHz: 0.5 }, copy.rateHz), signals);
  return signals;
}
