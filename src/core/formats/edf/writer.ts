/** Writes EDF+ block by block. The recording is read twice: once for each channel's range, once to store it. */
import { meanAndLimits } from '../../dsp/mix.ts';
import {
  type EegEvent,
  endOf,
  intersectSpans,
  mergeSpans,
  type Span,
  subtractSpans,
} from '../../eeg/events.ts';
import { allChannels, type Recording } from '../../eeg/recording.ts';
import { InputError } from '../../errors.ts';
import { release } from '../../release.ts';
import { addSeconds, splitSecond } from '../local-time.ts';
import { INT16, WRITE_BLOCK_SAMPLES, type WriteOptions } from '../writing.ts';
import type { SignalFields } from './layout.ts';
import { chooseRecordSeconds, planRuns, type RecordRun, spanOfRun } from './record-plan.ts';
import { chooseScale, type Lattice, type EdfScale } from './scale.ts';
import { tiedToSignals } from './annotation-channels.ts';
import { annotationTrack } from './write-annotations.ts';
import { encodeHeader, writtenLabel } from './write-header.ts';

export interface EdfOptions extends WriteOptions {
  /** The stretch to write; all of the recording by default. `events` and `startTime` refer to the whole. */
  span?: Span;
  /** Writes only the time of day, which identifies no one and by which sleep is read. */
  withholdDate?: boolean;
  /** Pads the gaps, for programs that cannot show EDF+D. */
  fillGaps?: boolean;
  /** By channel: the steps of the source file, to keep where 16 bits allow, and header fields to carry over. */
  sources?: readonly { lattice?: Lattice; fields?: Partial<SignalFields> }[];
}

export interface EdfEncoding {
  /** The header, then the records. */
  blocks: Iterable<Uint8Array>;
  scales: EdfScale[];
  /** The source's times at which the file's data start and end. */
  originSeconds: number;
  endSeconds: number;
  /** Samples of each channel in a record. */
  samples: number[];
  records: number;
  /** Time added to fill records. */
  paddedSeconds: number;
  hasGaps: boolean;
}

interface Plan {
  recording: Recording;
  runs: RecordRun[];
  recordSeconds: number;
  records: number;
  samples: number[];
  endSeconds: number;
}

/** MNE leaves annotations that start with BAD out of its analyses, and so does Interictal. */
const PADDING_LABEL = 'BAD padding (no data)';
const ROUNDING_SECONDS = 1e-6;
/** Finding the ranges is the quicker of the two passes. */
const MEASURING_SHARE = 0.4;

function recordedStretches({ segments, channels, durationSeconds }: Recording, span?: Span): Span[] {
  const fastest = Math.max(...channels.map(({ rateHz }) => rateHz));
  const onGrid = (seconds: number): number => Math.round(seconds * fastest) / fastest;
  const wanted = span
    ? { onset: onGrid(span.onset), duration: onGrid(endOf(span)) - onGrid(span.onset) }
    : { onset: 0, duration: durationSeconds };
  const stretches = intersectSpans(mergeSpans(segments, ROUNDING_SECONDS), [wanted]).filter(
    ({ duration }) => duration * fastest > 0.5,
  );
  if (stretches.length === 0) throw new InputError('Nothing was recorded in the stretch to be written.');
  return stretches;
}

/** Every channel's samples for a few records at a time, NaN where nothing was recorded or wanted. Valid until the next. */
function* readRecords(
  plan: Plan,
  progress: (share: number) => void,
): Generator<RecordRun & { signals: Float32Array[] }> {
  const { recording, samples, recordSeconds } = plan;
  const batch = Math.max(1, Math.floor(WRITE_BLOCK_SAMPLES / samples.reduce((sum, count) => sum + count)));
  const byRate = Map.groupBy(allChannels(recording), (index) => recording.channels[index].rateHz);
  let done = 0;
  for (const run of plan.runs) {
    for (let first = 0; first < run.records; first += batch) {
      progress(done / plan.records);
      const records = Math.min(batch, run.records - first);
      const signals: Float32Array[] = [];
      for (const [rateHz, indices] of byRate) {
        const start = Math.round(run.onset * rateHz) + first * samples[indices[0]];
        const wanted = Math.max(1, Math.round(plan.endSeconds * rateHz) - start);
        const read = recording.read(indices, start, records * samples[indices[0]]);
        indices.forEach((index, slot) => (signals[index] = read[slot].fill(NaN, wanted)));
      }
      yield { onset: run.onset + first * recordSeconds, records, signals };
      release(...signals);
      done += records;
    }
  }
}

function widen(range: { low: number; high: number }, values: Float32Array): void {
  const { low, high } = meanAndLimits(values);
  Object.assign(range, { low: Math.min(low, range.low), high: Math.max(high, range.high) });
}

function measureScales(plan: Plan, { sources, progress }: EdfOptions): EdfScale[] {
  const ranges = plan.samples.map(() => ({ low: Infinity, high: -Infinity }));
  for (const { signals } of readRecords(plan, (share) => progress?.(share * MEASURING_SHARE))) {
    signals.forEach((values, index) => widen(ranges[index], values));
  }
  return ranges.map(({ low, high }, index) =>
    chooseScale(
      plan.recording.channels[index],
      low <= high ? low : 0,
      low <= high ? high : 0,
      sources?.[index].lattice,
    ),
  );
}

/** Padding holds the last value, since a step to zero would ring in every filter. Returns the last number stored. */
function store(values: Float32Array, scale: EdfScale, stored: Int16Array, at: number, held: number): number {
  const { offset, digitalMin, digitalMax } = scale;
  const perStep = 1 / scale.step;
  const range = digitalMax - digitalMin;
  let digital = held;
  for (let i = 0; i < values.length; i++) {
    // Comparing and truncating is several times quicker than Math's functions, and passes over a NaN.
    const steps = (values[i] - offset) * perStep + (0.5 - digitalMin);
    if (steps >= range) digital = digitalMax;
    else if (steps >= 0) digital = digitalMin + (steps | 0);
    else if (steps < 0) digital = digitalMin;
    stored[at + i] = digital;
  }
  return digital;
}

/** A whole recording keeps all its events, even those past its end. A stretch keeps its own, cut to fit. */
function eventsWithin(events: readonly EegEvent[], from: number, to: number): EegEvent[] {
  return events
    .filter((event) => event.onset < to && (event.onset >= from || endOf(event) > from))
    .map((event) => {
      const onset = Math.max(event.onset, from);
      return { ...event, onset, duration: Math.min(endOf(event), to) - onset };
    });
}

export function encodeEdf(recording: Recording, options: EdfOptions): EdfEncoding {
  const stretches = recordedStretches(recording, options.span);
  const ratesHz = recording.channels.map(({ rateHz }) => rateHz);
  const covered = options.fillGaps ? mergeSpans(stretches, Infinity) : stretches;
  const recordSeconds = chooseRecordSeconds(ratesHz, covered);
  const runs = planRuns(covered, recordSeconds);
  const records = runs.reduce((sum, run) => sum + run.records, 0);
  const samples = ratesHz.map((rateHz) => Math.round(rateHz * recordSeconds));
  const [originSeconds, endSeconds] = [stretches[0].onset, endOf(stretches.at(-1)!)];
  const plan = { recording, runs, recordSeconds, records, samples, endSeconds };
  const scales = measureScales(plan, options);

  const startTime = options.startTime ? addSeconds(options.startTime, originSeconds) : null;
  const shiftSeconds = (startTime ? splitSecond(startTime).fraction : 0) - originSeconds;
  const padding = subtractSpans(
    runs.map((run) => spanOfRun(run, recordSeconds)),
    stretches,
  )
    .filter(({ duration }) => duration * Math.max(...ratesHz) > 0.5)
    .map((span) => ({ ...span, label: PADDING_LABEL }));
  const { events = [] } = options;
  const written = [...(options.span ? eventsWithin(events, originSeconds, endSeconds) : events), ...padding];
  const labels = recording.channels.map(({ label }, index) =>
    writtenLabel(options.sources?.[index].fields?.label ?? label),
  );
  const track = annotationTrack(
    tiedToSignals(written, recording.channels, labels).map((event) => ({
      ...event,
      onset: event.onset + shiftSeconds,
    })),
    records,
  );

  const signalFields = [
    ...recording.channels.map(({ label }, index) => ({
      label,
      ...options.sources?.[index].fields,
      ...limitFields(scales[index]),
      samples: String(samples[index]),
    })),
    { label: 'EDF Annotations', ...limitFields(TEXT_SCALE), samples: String(track.slotBytes / 2) },
  ];

  function* blocks(): Generator<Uint8Array> {
    yield encodeHeader(
      { ...options, startTime },
      { continuous: runs.length === 1, records, recordSeconds },
      signalFields,
    );
    const width = samples.reduce((sum, count) => sum + count, track.slotBytes / 2);
    const held = scales.map(({ digitalMin }) => digitalMin);
    const report = (share: number): void =>
      options.progress?.(MEASURING_SHARE + share * (1 - MEASURING_SHARE));
    for (const block of readRecords(plan, report)) {
      const stored = new Int16Array(block.records * width);
      for (let record = 0; record < block.records; record++) {
        let at = record * width;
        samples.forEach((count, index) => {
          const values = block.signals[index].subarray(record * count, (record + 1) * count);
          held[index] = store(values, scales[index], stored, at, held[index]);
          at += count;
        });
        track.fill(
          new Uint8Array(stored.buffer, 2 * at, track.slotBytes),
          block.onset + record * recordSeconds + shiftSeconds,
        );
      }
      yield new Uint8Array(stored.buffer);
    }
  }

  const paddedSeconds = padding.reduce((sum, { duration }) => sum + duration, 0);
  return {
    blocks: blocks(),
    scales,
    originSeconds,
    endSeconds,
    samples,
    records,
    paddedSeconds,
    hasGaps: runs.length > 1,
  };
}

type Limits = Pick<EdfScale, 'unit' | 'physicalMin' | 'physicalMax' | 'digitalMin' | 'digitalMax'>;

/** What EDF+ prescribes for the signal that holds the annotations. */
const TEXT_SCALE: Limits = {
  unit: '',
  physicalMin: '-1',
  physicalMax: '1',
  digitalMin: INT16.least,
  digitalMax: INT16.most,
};

function limitFields({
  unit,
  physicalMin,
  physicalMax,
  digitalMin,
  digitalMax,
}: Limits): Partial<SignalFields> {
  return { unit, physicalMin, physicalMax, digitalMin: String(digitalMin), digitalMax: String(digitalMax) };
}
