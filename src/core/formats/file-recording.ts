/** Makes a recording of what a format's reader supplies: on the real time line, in µV, with corrections applied. */
import { byOnset, type EegEvent, endOf } from '../eeg/events.ts';
import {
  type Corrections,
  type Decimation,
  type Recording,
  type RecordingFile,
  sampleRange,
} from '../eeg/recording.ts';
import { newSamples } from '../release.ts';
import { calibrate, type Calibration } from './calibration.ts';
import { tidySeconds } from './local-time.ts';
import { calibrationWarnings } from './plausibility.ts';
import { checkLimit, type StoredRecording, type StoredSegment, type Target } from './stored.ts';
import { TRIGGER_BITS, triggerEvents } from './triggers.ts';

export interface FileRecording extends Omit<RecordingFile, 'close'> {
  stored: StoredRecording;
  calibrations: readonly Calibration[];
  /** As `read`, for one channel in double precision. A Status channel is scaled like any other. */
  readExact(channel: number, start: number, count: number): Float64Array;
  /** The pulses of a BioSemi Status channel, which `annotations` includes. */
  triggers(): EegEvent[];
}

/** The first segment that ends after a sample. */
function segmentAfter(segments: readonly StoredSegment[], sample: number, rateHz: number): number {
  let [low, high] = [0, segments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sampleRange(segments[middle], rateHz).end > sample) high = middle;
    else low = middle + 1;
  }
  return low;
}

function fillWindow(stored: StoredRecording, targets: readonly Target[], start: number, count: number): void {
  const { segments, signals } = stored;
  const { rateHz } = signals[targets[0].signal];
  if (targets.some(({ signal }) => signals[signal].rateHz !== rateHz) || !Number.isInteger(start)) {
    throw new Error('A read takes channels of one rate, from a whole sample.');
  }
  let filled = 0;
  for (let index = segmentAfter(segments, start, rateHz); index < segments.length; index++) {
    const segment = segments[index];
    const range = sampleRange(segment, rateHz);
    if (range.start >= start + count) break;
    const from = Math.max(start, range.start);
    const to = Math.min(start + count, range.end);
    // Rounding both ends of a segment can make it one sample longer than what is stored; that one repeats the last.
    const last = Math.round(segment.duration * rateHz) - 1;
    const skipped = Math.min(from - range.start, last);
    const length = Math.min(to - from, last + 1 - skipped);
    if (length <= 0 || last < 0) continue;
    stored.decode(targets, Math.round(segment.storedSeconds * rateHz) + skipped, length, from - start);
    for (const { values } of targets) {
      values.fill(NaN, filled, from - start);
      values.fill(values[from - start + length - 1], from - start + length, to - start);
    }
    filled = to - start;
  }
  for (const { values } of targets) values.fill(NaN, filled);
}

/** The same decimation, counted in stored samples, which leave out the gaps. */
function inStoredSamples({ segments }: StoredRecording, decimation: Decimation, rateHz: number): Decimation {
  const { first, within } = decimation;
  const segment = segments[segmentAfter(segments, within.start, rateHz)];
  const start = Math.round(segment.storedSeconds * rateHz);
  const end = start + Math.round(segment.duration * rateHz);
  return { ...decimation, first: first - within.start + start, within: { start, end } };
}

export function fileRecording(stored: StoredRecording, corrections?: Corrections): FileRecording {
  const { signals, segments, format, startTime, patient, simulated } = stored;
  const durationSeconds = segments.length > 0 ? tidySeconds(endOf(segments.at(-1)!)) : 0;
  checkLimit(stored, 'durationSeconds', durationSeconds);
  const calibrations = calibrate(stored, corrections);

  const targetsFor = (indices: readonly number[], count: number): (Target & { values: Float32Array })[] =>
    indices.map((signal) => {
      const { gain, offset } = signals[signal].isStatus ? { gain: 1, offset: 0 } : calibrations[signal];
      return { signal, values: newSamples(count), gain, offset };
    });

  const { decimate } = stored;
  const recording: Recording = {
    channels: calibrations.map(({ channel }) => channel),
    durationSeconds,
    segments: segments.map(({ onset, duration }) => ({ onset, duration })),
    read(indices, start, count) {
      const targets = targetsFor(indices, count);
      if (targets.length > 0) fillWindow(stored, targets, start, count);
      return targets.map(({ signal, values }) =>
        signals[signal].isStatus
          ? values.map((raw) => (Number.isNaN(raw) ? raw : raw & TRIGGER_BITS))
          : values,
      );
    },
    ...(decimate && {
      readDecimated(indices, decimation) {
        const targets = targetsFor(indices, decimation.count);
        decimate(targets, inStoredSamples(stored, decimation, signals[indices[0]].rateHz));
        return targets.map(({ values }) => values);
      },
    }),
  };

  const emptiness =
    signals.length > 0
      ? 'The file holds no data, only a header.'
      : 'The file holds annotations only, and no signals.';
  let triggers: EegEvent[] | undefined;
  let annotations: EegEvent[] | undefined;
  const readTriggers = (): EegEvent[] =>
    (triggers ??= signals.flatMap(({ isStatus }, index) =>
      isStatus ? triggerEvents(recording, index) : [],
    ));
  return {
    ...recording,
    format,
    startTime,
    patient,
    simulated,
    stored,
    calibrations,
    warnings: [
      ...[...(segments.length > 0 ? [] : [emptiness]), ...stored.warnings].map((message) => ({ message })),
      ...calibrationWarnings(recording, calibrations, signals),
    ],
    readExact(signal, start, count) {
      const { gain, offset } = calibrations[signal];
      const values = new Float64Array(count);
      fillWindow(stored, [{ signal, values, gain, offset }], start, count);
      return values;
    },
    triggers: readTriggers,
    annotations: () => [...(annotations ??= [...stored.annotations(), ...readTriggers()].sort(byOnset))],
  };
}
