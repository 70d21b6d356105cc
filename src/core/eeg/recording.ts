import type { EegEvent, Span } from './events.ts';

export const CHANNEL_KINDS = ['eeg', 'ecg', 'eog', 'emg', 'motion', 'trigger', 'other'] as const;
export type ChannelKind = (typeof CHANNEL_KINDS)[number];

/** A place on a depth electrode, a strip or a grid. */
export interface Contact {
  /** As the label spells it, such as `A'` or `LAT`. */
  shaft: string;
  number: number;
  /** The channel already holds this contact less the next. */
  isPair?: true;
}

export interface Channel {
  /** As the file spells it. Labels may repeat, so a channel is known by its index. */
  label: string;
  /** The 10-5 name in modern spelling (T7, not T3), or null when the label names none. */
  electrode: string | null;
  /** What the label says is subtracted: an electrode, a word such as REF or AVG, or null. */
  reference: string | null;
  kind: ChannelKind;
  rateHz: number;
  /** `uV` for every calibrated voltage; otherwise the file's own unit. */
  unit: string;
  /** Flagged by the file's header or by the reader. Analyses leave it out. */
  bad: boolean;
  /** Present for EEG from inside the skull, which has no `electrode`. */
  contact?: Contact;
  /**
   * Where the file puts the electrode: x to the right ear, y to the nasion, z up. The origin is midway between the
   * ears if the file gives them, and otherwise the file's own. Places on a sphere are scaled to an adult's head.
   */
  positionMm?: readonly [x: number, y: number, z: number];
}

/** Value j is Σ taps[k] × sample (first + j × step + k). */
export interface Decimation {
  taps: Float32Array;
  step: number;
  first: number;
  count: number;
  /** The samples of one segment. Beyond them the signal is taken to stay level. */
  within: { start: number; end: number };
}

/** A windowed reader. Files, montages, filters and resampled copies all offer it. */
export interface Recording {
  readonly channels: readonly Channel[];
  /** From the first sample to the last, gaps included. */
  readonly durationSeconds: number;
  /** The recorded stretches, in order. Nothing is filtered or analysed across the edge of one. */
  readonly segments: readonly Span[];
  /** Present when another thread can open the same signals from it. Derived recordings have none. */
  readonly source?: RecordingSource;
  /**
   * `count` samples from each of the given channels, which must share one rate. Sample i lies at i ÷ rate
   * seconds. Samples in a gap or outside the recording are NaN. The caller owns the arrays, unless
   * it `onlyLooks`: then they may be lent, and are not to be changed.
   */
  read(channels: readonly number[], start: number, count: number, onlyLooks?: boolean): Float32Array[];
  /** Present when a file's samples can be filtered as they lie, which is quicker than reading them first. */
  readDecimated?(channels: readonly number[], decimation: Decimation): Float32Array[];
}

/** The user's corrections to one channel's header. */
export interface ChannelCorrection {
  electrode?: string | null;
  kind?: ChannelKind;
  /** The unit that the stored values are really in. */
  unit?: string;
  invert?: boolean;
  bad?: boolean;
}

export interface Corrections {
  /** The unit that the values of every voltage channel are really in. */
  unit?: string;
  /** Reverse the polarity of every EEG channel. */
  invert?: boolean;
  /** By channel index. */
  channels?: Record<string, ChannelCorrection>;
}

export interface RecordingSource {
  path: string;
  corrections?: Corrections;
}

export interface RecordingWarning {
  message: string;
  /** A correction that would mend it, which the window offers as one click. */
  remedy?: { label: string; corrections: Corrections };
}

/** What a file's header says, without its samples. */
export interface RecordingHeader extends Pick<Recording, 'channels' | 'durationSeconds' | 'segments'> {
  /** Such as EDF+C, BDF, BrainVision or Nihon Kohden. */
  format: string;
  /** Local ISO time of the first sample, without a zone, or null when the file gives none. */
  startTime: string | null;
  patient: { name: string | null; code: string | null; sex: string | null; birthDate: string | null };
  /** True for files written by the simulator, which are labelled so wherever they show. */
  simulated: boolean;
  warnings: readonly RecordingWarning[];
}

export interface RecordingFile extends Recording, RecordingHeader {
  /** Reads through the file on the first call, so opening stays quick however long the recording is. */
  annotations(): EegEvent[];
  close(): void;
}

/** The name to show and to match events against. */
export function channelName(channel: Channel): string {
  return channel.electrode ?? channel.label;
}

/** A segment's samples at a given rate, as the half-open range [start, end). */
export function sampleRange(span: Span, rateHz: number): { start: number; end: number } {
  return { start: Math.round(span.onset * rateHz), end: Math.round((span.onset + span.duration) * rateHz) };
}

export function allChannels(recording: Pick<Recording, 'channels'>): number[] {
  return recording.channels.map((_, index) => index);
}
