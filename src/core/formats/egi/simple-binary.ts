/** Net Station's simple binary export (.raw): big-endian, with one column for each event code after the sensors. */
import type { EegEvent } from '../../eeg/events.ts';
import { binaryData } from '../binary-samples.ts';
import { type ByteSource, fileError, latin1At, readBytes, viewAt } from '../bytes.ts';
import { addSeconds, isoDate, isoTime } from '../local-time.ts';
import { CHUNK_BYTES, SAMPLE_BYTES, type SampleType } from '../samples.ts';
import { checkLimit, NO_PATIENT, type StoredRecording } from '../stored.ts';
import { brokenAt } from '../stretches.ts';
import { netElectrodes, netSizeFor } from './nets.ts';

/** By version. The odd number after each is the same in segments. */
const TYPES: Record<number, SampleType> = { 2: 'int16', 4: 'float32', 6: 'float64' };
const FIELD = {
  date: 4,
  milliseconds: 16,
  rate: 20,
  sensors: 22,
  bits: 26,
  range: 28,
  samples: 30,
  codes: 34,
};
const HEADER_BYTES = 36;
const CODE_BYTES = 4;
/** Marks the first sample after each pause. */
const EPOCH_CODE = 'epoc';
/** Pauses show only in the event columns, so finding them means reading the file. A larger one opens without. */
const MOST_BYTES_SEARCHED = 256 * 2 ** 20;

interface Columns {
  type: SampleType;
  dataStart: number;
  sensors: number;
  codes: string[];
  samples: number;
}

/** Each stretch in which a code's column is not zero. */
function codeRuns(
  source: ByteSource,
  { type, dataStart, sensors, codes, samples }: Columns,
): { code: string; start: number; end: number }[] {
  const size = SAMPLE_BYTES[type];
  const frameBytes = size * (sensors + codes.length);
  const batch = Math.ceil(CHUNK_BYTES / frameBytes);
  const runs: ReturnType<typeof codeRuns> = [];
  const latest = new Map<number, (typeof runs)[number]>();
  for (let first = 0; first < samples && codes.length > 0; first += batch) {
    const count = Math.min(batch, samples - first);
    const view = new DataView(readBytes(source, dataStart + first * frameBytes, count * frameBytes).buffer);
    for (let sample = first; sample < first + count; sample++) {
      for (let column = 0; column < codes.length; column++) {
        // In all three types, the first two bytes of a flag are zero only if all of it is.
        if (view.getUint16((sample - first) * frameBytes + (sensors + column) * size) === 0) continue;
        const run = latest.get(column);
        if (run?.end === sample) run.end++;
        else latest.set(column, runs[runs.push({ code: codes[column], start: sample, end: sample + 1 }) - 1]);
      }
    }
    checkLimit(source, 'events', runs.length);
  }
  return runs;
}

function startOf(head: DataView): string | null {
  const [year, month, day, hours, minutes, seconds] = Array.from({ length: 6 }, (_, at) =>
    head.getUint16(FIELD.date + 2 * at),
  );
  const time = isoTime(isoDate(year, month, day), hours, minutes, seconds);
  return time && addSeconds(time, (head.getUint32(FIELD.milliseconds) % 1000) / 1000);
}

export function readSimpleBinary(source: ByteSource): StoredRecording {
  const head = viewAt(source, 0, HEADER_BYTES);
  const type = TYPES[head.getUint32(0)];
  if (!type) {
    throw fileError(
      source,
      'this is a segmented EGI simple binary file, which Interictal does not read. Open the .mff recording, or export it unsegmented from Net Station.',
    );
  }
  const [rateHz, sensors, bits, range, codeCount] = [
    FIELD.rate,
    FIELD.sensors,
    FIELD.bits,
    FIELD.range,
    FIELD.codes,
  ].map((at) => head.getUint16(at));
  if (rateHz === 0 || sensors === 0 || bits > 64)
    throw fileError(
      source,
      `the header is damaged. It gives ${sensors} channels of ${bits} bits at ${rateHz} Hz.`,
    );
  checkLimit(source, 'channels', Math.max(sensors, codeCount));
  checkLimit(source, 'rateHz', rateHz);
  const codes = Array.from({ length: codeCount }, (_, index) =>
    latin1At(source, HEADER_BYTES + index * CODE_BYTES, CODE_BYTES)
      .replaceAll('\0', '')
      .trim(),
  );

  const warnings: string[] = [];
  const dataStart = HEADER_BYTES + codeCount * CODE_BYTES;
  const { samples, decode } = binaryData(
    source,
    { columns: sensors + codeCount },
    { type, bigEndian: true, dataStart, trailerBytes: 0 },
    warnings,
  );
  const declared = head.getUint32(FIELD.samples);
  if (declared !== samples)
    warnings.push(
      `The header declares ${declared} samples, but the file holds ${samples}. All of those are used.`,
    );
  let found: ReturnType<typeof codeRuns> | undefined;
  const runs = (): ReturnType<typeof codeRuns> =>
    (found ??= codeRuns(source, { type, dataStart, sensors, codes, samples }));
  const [mayPause, isSearched] = [codes.includes(EPOCH_CODE), source.size <= MOST_BYTES_SEARCHED];
  if (mayPause && !isSearched)
    warnings.push(
      `Any pauses show only as "${EPOCH_CODE}" events, and analyses run across them. The .mff recording has their lengths.`,
    );
  const breaks = mayPause && isSearched ? runs().filter(({ code }) => code === EPOCH_CODE) : [];

  const size = netSizeFor(sensors);
  const electrodes = netElectrodes(sensors >= size! ? size : 0);
  if (electrodes.size > 0)
    warnings.push(
      `The file does not name its net, so the electrodes are placed as on a HydroCel net of ${size}.`,
    );
  return {
    name: source.name,
    format: 'EGI simple binary',
    startTime: startOf(head),
    patient: NO_PATIENT,
    simulated: false,
    signals: Array.from({ length: sensors }, (_, index) => ({
      label: `E${index + 1}`,
      kind: 'eeg',
      electrode: electrodes.get(index + 1),
      reference: sensors === size ? 'Cz' : undefined,
      unit: 'uV',
      rateHz,
      gain: bits > 0 && range > 0 ? range / 2 ** bits : 1,
      offset: 0,
    })),
    segments: brokenAt(
      breaks.map(({ start }) => start),
      samples,
      rateHz,
      warnings,
    ),
    warnings,
    decode,
    annotations: () =>
      runs().map(({ code, start, end }): EegEvent => ({
        onset: start / rateHz,
        duration: end - start > 1 ? (end - start) / rateHz : 0,
        label: code || 'event',
      })),
  };
}
