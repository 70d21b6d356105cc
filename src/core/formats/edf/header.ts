import { counted } from '../../wording.ts';
import { type ByteSource, fileError, readBytes } from '../bytes.ts';
import { SAMPLE_BYTES } from '../samples.ts';
import { checkLimit, type StoredSignal, tidyRate } from '../stored.ts';
import { decodeField, parseDecimal, quoted } from '../text.ts';
import { BLOCK_BYTES, MAIN_FIELDS, type MainFields, SIGNAL_FIELDS, type SignalFields } from './layout.ts';

/** A signal's place in each data record, in samples. */
export interface SignalSlot {
  start: number;
  samples: number;
}

export interface EdfHeader {
  fields: MainFields;
  type: 'int16' | 'int24';
  dataStart: number;
  recordBytes: number;
  recordSeconds: number;
  /** The whole records that the file really holds. */
  records: number;
  signals: (StoredSignal & SignalSlot)[];
  annotationSlots: SignalSlot[];
}

const ANNOTATION_LABEL = /^[EB]DF[ _]Annotations?$/i;

function readFields<Name extends string>(
  bytes: Uint8Array,
  widths: Record<Name, number>,
  index = 0,
  count = 1,
): Record<Name, string> {
  let position = 0;
  const entries = Object.entries<number>(widths).map(([name, width]) => {
    const field = bytes.subarray(position + index * width, position + (index + 1) * width);
    position += width * count;
    // Writers in C leave whatever was in memory after the NUL that ends a text.
    const start = Math.max(0, field.findIndex(Boolean));
    const end = field.indexOf(0, start);
    const text = decodeField(field.subarray(start, end < 0 ? width : end));
    return [name, text.replaceAll(/\p{Cc}/gu, ' ').trim()];
  });
  return Object.fromEntries(entries);
}

/**
 * By the version field or, where that is odd, by the header's size agreeing with its number of signals. A table of
 * numbers can start as EDF does, but it has a line end early on.
 */
export function looksLikeEdf(head: Uint8Array): boolean {
  const { version, signals, headerBytes } = readFields(head, MAIN_FIELDS);
  if (version.includes('BIOSEMI') || parseDecimal(headerBytes) === BLOCK_BYTES * (parseDecimal(signals) + 1))
    return true;
  const hasLineEnd = head
    .subarray(0, MAIN_FIELDS.version + MAIN_FIELDS.patient)
    .some((byte) => byte === 10 || byte === 13);
  return version === '0' && head.length >= MAIN_FIELDS.version && head[2] <= 32 && !hasLineEnd;
}

function numberIn(source: ByteSource, text: string, field: string, whole = false): number {
  const value = parseDecimal(text);
  if (value >= 0 && (!whole || Number.isSafeInteger(value))) return value;
  const wanted = whole ? 'a whole number' : 'a number';
  throw fileError(
    source,
    `the header is damaged. Its ${field} is ${quoted(text)}, where ${wanted} of 0 or more belongs.`,
  );
}

function cutShort(source: ByteSource, neededBytes: number): Error {
  return fileError(
    source,
    `the file is cut short inside its header (${source.size} of ${neededBytes} bytes).`,
  );
}

/** A header that has lost or gained a byte would be read with every later field wrong. */
function checkAlignment(source: ByteSource, head: Uint8Array, fields: MainFields): void {
  const isClock = (at: number): boolean =>
    /^\d\d\.\d\d\.\d{4}\.\d\d\.\d\d$/.test(String.fromCodePoint(...head.subarray(at, at + 16)));
  const shift = [-3, -2, -1, 1, 2, 3].find((by) => isClock(168 + by));
  if (shift === undefined) return;
  const size = `${counted(Math.abs(shift), 'byte')} too ${shift < 0 ? 'short' : 'long'}`;
  throw fileError(
    source,
    `the header is damaged. It is ${size} before the start date (${quoted(fields.date)}), so every later field is shifted. Export the recording again.`,
  );
}

function scaleOf(fields: SignalFields): Pick<StoredSignal, 'gain' | 'offset' | 'digitalRange' | 'unscaled'> {
  const [low, high, digitalLow, digitalHigh] = [
    fields.physicalMin,
    fields.physicalMax,
    fields.digitalMin,
    fields.digitalMax,
  ].map(parseDecimal);
  const gain = (high - low) / (digitalHigh - digitalLow);
  const offset = low - gain * digitalLow;
  if (gain === 0 || !Number.isFinite(Math.fround(gain) + Math.fround(offset)))
    return { gain: 1, offset: 0, unscaled: true };
  return { gain, offset, digitalRange: [digitalLow, digitalHigh] };
}

/** The version field decides, unless both the file's size and another field say 24 bits. */
function sampleType(
  fields: MainFields,
  signals: SignalFields[],
  firstByte: number,
  bytesPerSample: number,
): EdfHeader['type'] {
  if (firstByte === 0xff || fields.version.includes('BIOSEMI')) return 'int24';
  const claimed =
    /24BIT|BDF/i.test(fields.reserved) ||
    signals.some(({ digitalMax }) => parseDecimal(digitalMax) > 2 ** 16);
  return claimed && bytesPerSample === 3 ? 'int24' : 'int16';
}

function countRecords(dataBytes: number, recordBytes: number, declared: number, warnings: string[]): number {
  const records = recordBytes > 0 ? Math.floor(dataBytes / recordBytes) : 0;
  if (records < declared) {
    warnings.push(
      `The file is truncated: it holds ${records} of the ${declared} data records that its header declares.`,
    );
  } else if (declared >= 0 && records > declared) {
    warnings.push(
      `The file holds ${records} data records, although its header declares ${declared}. All are used.`,
    );
  } else if (records * recordBytes < dataBytes) {
    warnings.push(
      declared >= 0
        ? `The file has ${dataBytes - records * recordBytes} extra bytes after its last data record, which are left out.`
        : 'The file is truncated inside its last data record, which is left out.',
    );
  }
  return records;
}

/** A header that claims to be longer than its signals need is believed if the file's size bears that out. */
function findDataStart(
  source: ByteSource,
  fields: MainFields,
  neededBytes: number,
  recordBytes: number,
  warnings: string[],
): number {
  const stated = parseDecimal(fields.headerBytes);
  const isBorneOut = stated + parseDecimal(fields.records) * recordBytes === source.size;
  if (
    stated === neededBytes ||
    (stated > neededBytes && Number.isInteger(stated) && stated <= source.size && isBorneOut)
  )
    return stated;
  warnings.push(
    `The header gives its own size as ${quoted(fields.headerBytes)}; its signals take ${neededBytes} bytes, which is used.`,
  );
  return neededBytes;
}

export function readEdfHeader(source: ByteSource, warnings: string[]): EdfHeader {
  if (source.size < BLOCK_BYTES) throw cutShort(source, BLOCK_BYTES);
  const head = readBytes(source, 0, BLOCK_BYTES);
  const fields = readFields(head, MAIN_FIELDS);
  checkAlignment(source, head, fields);
  if (fields.version !== '0' && !fields.version.includes('BIOSEMI'))
    warnings.push(
      `The header's version field is ${quoted(fields.version)} and not "0". The rest of it is EDF, and is read so.`,
    );
  const count = numberIn(source, fields.signals, 'number of signals', true);
  const headerBytes = BLOCK_BYTES * (count + 1);
  const block = readBytes(source, BLOCK_BYTES, BLOCK_BYTES * count);
  const all = Array.from({ length: count }, (_, index) => readFields(block, SIGNAL_FIELDS, index, count));
  checkLimit(source, 'channels', all.filter(({ label }) => !ANNOTATION_LABEL.test(label)).length);
  if (source.size < headerBytes) throw cutShort(source, headerBytes);
  if (count === 0) throw fileError(source, 'the header declares no signals and no annotations.');

  let recordSamples = 0;
  const slots = all.map((signal) => {
    const samples = numberIn(
      source,
      signal.samples,
      `number of samples in a record of ${quoted(signal.label)}`,
      true,
    );
    recordSamples += samples;
    return { signal, start: recordSamples - samples, samples, isText: ANNOTATION_LABEL.test(signal.label) };
  });
  const empty = slots.filter(({ isText, samples }) => !isText && samples === 0);
  for (const { signal } of empty)
    warnings.push(`Channel ${quoted(signal.label)} has no samples and is left out.`);
  const sampled = slots.filter(({ isText, samples }) => !isText && samples > 0);

  const recordSeconds = numberIn(source, fields.recordSeconds, 'record duration');
  if (recordSeconds === 0 && sampled.length > 0) {
    throw fileError(
      source,
      'the header is damaged. Its record duration is 0, so its signals have no sampling rate.',
    );
  }
  const declared = parseDecimal(fields.records);

  const type = sampleType(fields, all, head[0], (source.size - headerBytes) / declared / recordSamples);
  const recordBytes = recordSamples * SAMPLE_BYTES[type];
  const dataStart = findDataStart(source, fields, headerBytes, recordBytes, warnings);
  const signals = sampled.map(({ signal, start, samples }) => ({
    label: signal.label,
    unit: signal.unit,
    transducer: signal.transducer,
    prefilter: signal.prefilter,
    rateHz: tidyRate(samples / recordSeconds),
    isStatus: type === 'int24' && /^status$/i.test(signal.label),
    ...scaleOf(signal),
    start,
    samples,
  }));
  for (const { rateHz } of signals) checkLimit(source, 'rateHz', rateHz);
  return {
    fields,
    type,
    dataStart,
    recordBytes,
    recordSeconds,
    records: countRecords(source.size - dataStart, recordBytes, declared, warnings),
    signals,
    annotationSlots: slots.filter(({ isText, samples }) => isText && samples > 0),
  };
}
