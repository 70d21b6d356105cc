/** EDF, EDF+, BDF and BDF+. Opening reads the header and a few time stamps, however long the file is. */
import type { ByteSource } from '../bytes.ts';
import { addSeconds, tidySeconds } from '../local-time.ts';
import { CHUNK_BYTES, decodeChunk, decodeRun, loadChunk, SAMPLE_BYTES } from '../samples.ts';
import {
  checkLimit,
  SIMULATED_MARK,
  type StoredRecording,
  type StoredSegment,
  type Target,
} from '../stored.ts';
import { readAnnotations, recordStamp } from './annotations.ts';
import { type EdfHeader, readEdfHeader } from './header.ts';
import { parsePatient, parseStart } from './identity.ts';
import { placeRecords, stampTolerance } from './timeline.ts';

/** One more read costs about as much as copying this many unwanted bytes. */
const READ_COST_BYTES = 8192;

function decodeRecords(
  source: ByteSource,
  { type, dataStart, recordBytes, signals }: EdfHeader,
  targets: readonly Target[],
  first: number,
  count: number,
  at: number,
): void {
  const { samples } = signals[targets[0].signal];
  const size = SAMPLE_BYTES[type];
  const recordSamples = recordBytes / size;
  const end = first + count;
  const lastRecord = Math.ceil(end / samples) - 1;
  const piecemeal = recordBytes > Math.min(CHUNK_BYTES, targets.length * (READ_COST_BYTES + samples * size));
  const batch = piecemeal ? 1 : Math.floor(CHUNK_BYTES / recordBytes);

  for (let base = Math.floor(first / samples); base <= lastRecord; base += batch) {
    const records = Math.min(batch, lastRecord + 1 - base);
    const position = dataStart + base * recordBytes;
    const from = Math.max(first, base * samples);
    const skip = from - base * samples;
    const length = Math.min(end, (base + records) * samples) - from;
    if (!piecemeal) loadChunk(source, position, type, records * recordSamples);
    for (const target of targets) {
      const { start } = signals[target.signal];
      if (piecemeal)
        decodeRun(source, position + (start + skip) * size, type, length, target, at + from - first);
      else
        decodeChunk(
          type,
          { start, length: samples, pitch: recordSamples },
          length,
          target,
          at + from - first,
          skip,
        );
    }
  }
}

function segmentsOf(
  header: EdfHeader,
  continuity: string | undefined,
  stampOf: (record: number) => number,
  warnings: string[],
): StoredSegment[] {
  const { records, recordSeconds } = header;
  if (records === 0 || header.signals.length === 0) return [];
  if (header.annotationSlots.length === 0) {
    if (continuity === 'D')
      warnings.push('The file is marked discontinuous but has no time stamps, so it is shown without gaps.');
  } else if (continuity !== 'C') {
    return placeRecords(stampOf, records, recordSeconds, warnings);
  } else {
    const excess = stampOf(records - 1) - (records - 1) * recordSeconds;
    if (Math.abs(excess) > 10 * stampTolerance(recordSeconds)) {
      warnings.push(
        `The file is marked continuous, and is shown so, but its last time stamp is ${Math.abs(excess).toFixed(2)} s ${excess > 0 ? 'late' : 'early'}. Annotations may be out of step by as much.`,
      );
    }
  }
  return [{ onset: 0, duration: tidySeconds(records * recordSeconds), storedSeconds: 0 }];
}

/** `codePage` is for annotations that are not Unicode. */
export function readEdf(source: ByteSource, codePage?: string): StoredRecording {
  const warnings: string[] = [];
  const header = readEdfHeader(source, warnings);
  const { fields, signals } = header;
  const start = parseStart(fields, warnings);
  const originSeconds = (header.records > 0 && recordStamp(source, header, 0)) || 0;
  checkLimit(source, 'durationSeconds', Math.abs(originSeconds));

  const declared = /^[EB]DF\+([CD])/i.exec(fields.reserved)?.[1].toUpperCase();
  const stampOf = (record: number): number => recordStamp(source, header, record) - originSeconds;
  const segments = segmentsOf(header, declared, stampOf, warnings);
  const found = segments.length > 1 ? 'D' : 'C';
  const continuity = declared ?? (header.annotationSlots.length > 0 ? found : undefined);
  return {
    name: source.name,
    format: (header.type === 'int24' ? 'BDF' : 'EDF') + (continuity ? `+${continuity}` : ''),
    startTime: start && addSeconds(start, originSeconds),
    patient: parsePatient(fields.patient),
    simulated: fields.recording.includes(SIMULATED_MARK),
    signals,
    segments,
    warnings,
    decode: (targets, first, count, at) => decodeRecords(source, header, targets, first, count, at),
    annotations: (notices) => readAnnotations(source, header, originSeconds, codePage, notices),
  };
}
