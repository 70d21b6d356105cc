/** What each format's reader supplies: the samples as they lie in the file, before gaps, units and corrections. */
import type { EegEvent, Span } from '../eeg/events.ts';
import type { Channel, ChannelKind, Decimation, RecordingHeader } from '../eeg/recording.ts';
import { LIMITS } from '../limits.ts';
import { grouped } from '../wording.ts';
import { fileError } from './bytes.ts';
import { DAY_SECONDS } from './local-time.ts';

export interface StoredSignal {
  label: string;
  /** As the header spells it. */
  unit: string;
  reference?: string;
  /** Where the header says more than the label does. */
  kind?: ChannelKind;
  electrode?: string;
  positionMm?: Channel['positionMm'];
  transducer?: string;
  prefilter?: string;
  rateHz: number;
  /** A stored number × gain + offset is the value in `unit`. */
  gain: number;
  offset: number;
  /** The range that the header declares for stored whole numbers; absent for floating-point data. */
  digitalRange?: readonly [number, number];
  /** The header gives no usable scale, so the stored numbers are shown as they are. */
  unscaled?: boolean;
  /** BioSemi's Status channel, whose low 16 bits are the trigger inputs. */
  isStatus?: boolean;
}

export interface StoredSegment extends Span {
  /** The recorded time before this segment, which is its onset with the gaps taken out. */
  storedSeconds: number;
}

/**
 * Where one signal's samples go, as stored number × gain + offset. A stored NaN would spread through every filter,
 * so in single precision it becomes 0.
 */
export interface Target {
  signal: number;
  values: Float32Array | Float64Array;
  gain: number;
  offset: number;
}

export interface StoredRecording extends Pick<
  RecordingHeader,
  'format' | 'startTime' | 'patient' | 'simulated'
> {
  /** The file's name, for messages. */
  name: string;
  signals: readonly StoredSignal[];
  segments: readonly StoredSegment[];
  warnings: readonly string[];
  /** Stored samples [first, first + count) of signals of one rate, into each target from index `at`. */
  decode(targets: readonly Target[], first: number, count: number, at: number): void;
  /** Fills each target with its signal's stored samples, filtered and thinned. */
  decimate?(targets: readonly Target[], decimation: Decimation): void;
  /** What only shows in reading them is added to `warnings`. */
  annotations(warnings?: string[]): EegEvent[];
}

export const NO_PATIENT: RecordingHeader['patient'] = { name: null, code: null, sex: null, birthDate: null };

/** M or F, from the word in the languages that recorders are sold in. */
export function sexOf(word: string): string | null {
  if (/^(f|w|女|ж|여|mujer|mulher)/i.test(word)) return 'F';
  return /^(m|h|男|м|남)/i.test(word) ? 'M' : null;
}

/** What our writers put in the header of a simulated recording. */
export const SIMULATED_MARK = 'Interictal_simulator';

/** A rate that is whole but for rounding in the header or in the division is made whole. */
export function tidyRate(rateHz: number): number {
  return Math.abs(rateHz - Math.round(rateHz)) < 1e-8 * rateHz ? Math.round(rateHz) : rateHz;
}

const LIMIT_WORDING = {
  channels: (count: number) => `${grouped(count)} channels`,
  rateHz: (rateHz: number) => `${Number((rateHz / 1000).toPrecision(6))} kHz`,
  durationSeconds: (seconds: number) => `${Number((seconds / DAY_SECONDS).toPrecision(6))} days`,
  events: (count: number) => `${grouped(count)} events`,
  eventTableBytes: (bytes: number) => `${Math.ceil(bytes / 2 ** 20)} MB`,
};

export function checkLimit(file: { name: string }, limit: keyof typeof LIMIT_WORDING, value: number): void {
  if (value <= LIMITS[limit]) return;
  const word = LIMIT_WORDING[limit];
  throw fileError(file, `${word(value)} is past the limit of ${word(LIMITS[limit])}.`);
}
