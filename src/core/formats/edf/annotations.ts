/** The time-stamped annotation lists of EDF+ (Kemp and Olivan 2003). */
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import { type ByteSource, readBytes } from '../bytes.ts';
import { tidySeconds } from '../local-time.ts';
import { CHUNK_BYTES, SAMPLE_BYTES } from '../samples.ts';
import { checkLimit } from '../stored.ts';
import { codePageOf, decodeField, parseDecimal } from '../text.ts';
import { withChannels } from './annotation-channels.ts';
import type { EdfHeader, SignalSlot } from './header.ts';
import { DURATION_START, TEXT_END } from './layout.ts';

const TEXT_END_BYTE = TEXT_END.charCodeAt(0);
/** Room for any time stamp. */
const STAMP_BYTES = 64;
/** Up to this size it is quicker to read whole records than to ask for each one's annotations. */
const SMALL_RECORD_BYTES = 4096;
const GATHERED_BYTES = 32 * 2 ** 20;

function parseTiming(text: string): { onset: number; duration: number } | null {
  const [onsetText, durationText = ''] = text.split(DURATION_START);
  const onset = parseDecimal(onsetText);
  return Number.isNaN(onset) ? null : { onset, duration: Math.max(0, parseDecimal(durationText) || 0) };
}

/** One list, which runs to a NUL: a timing and its texts. Nihon Kohden runs several together without the NUL. */
function parseList(bytes: Uint8Array, codePage: string | undefined, events: EegEvent[]): void {
  const parts: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const found = bytes.indexOf(TEXT_END_BYTE, start);
    const end = found < 0 ? bytes.length : found;
    parts.push(decodeField(bytes.subarray(start, end), codePage));
    start = end + 1;
  }
  let timing = parseTiming(parts[0]);
  for (let i = 1, textsSeen = 0; timing && i < parts.length; i++) {
    const mayBeTiming = textsSeen > 0 && i < parts.length - 1 && /^[+-]\d/.test(parts[i]);
    const next = mayBeTiming ? parseTiming(parts[i]) : null;
    textsSeen = next ? 0 : textsSeen + 1;
    if (next) timing = next;
    else if (parts[i].trim()) events.push({ ...timing, label: parts[i].trim() });
  }
}

/** Adds each list that has a text. */
function findLists(bytes: Uint8Array, from: number, to: number, lists: Uint8Array[]): void {
  for (let start = from; start < to; start++) {
    if (bytes[start] === 0) continue;
    let end = start;
    let firstTextEnd = -1;
    for (; end < to && bytes[end] !== 0; end++) {
      if (firstTextEnd < 0 && bytes[end] === TEXT_END_BYTE) firstTextEnd = end;
    }
    const onlyKeepsTime = firstTextEnd === end - 2 && bytes[end - 1] === TEXT_END_BYTE;
    if (firstTextEnd >= 0 && !onlyKeepsTime) lists.push(bytes.slice(start, end));
    start = end;
  }
}

function byteRange({ type }: EdfHeader, { start, samples }: SignalSlot): { from: number; to: number } {
  return { from: start * SAMPLE_BYTES[type], to: (start + samples) * SAMPLE_BYTES[type] };
}

/** When a record starts, in seconds after the header's start time; NaN when it does not say. */
export function recordStamp(source: ByteSource, header: EdfHeader, record: number): number {
  for (const slot of header.annotationSlots) {
    const { from, to } = byteRange(header, slot);
    const position = header.dataStart + record * header.recordBytes + from;
    const text = String.fromCharCode(...readBytes(source, position, Math.min(STAMP_BYTES, to - from)));
    const [timing, label] = text.split('\0')[0].split(TEXT_END);
    if (label === '') return parseTiming(timing)?.onset ?? NaN;
  }
  return NaN;
}

/** Every annotation in the file, in seconds after `originSeconds`. */
export function readAnnotations(
  source: ByteSource,
  header: EdfHeader,
  originSeconds: number,
  codePage?: string,
  warnings: string[] = [],
): EegEvent[] {
  const { records, recordBytes, dataStart } = header;
  const ranges = header.annotationSlots.map((slot) => byteRange(header, slot));
  if (ranges.length === 0 || records === 0) return [];
  const [first, last] = [ranges[0].from, ranges.at(-1)!.to];
  const length = last - first;
  const isGathered = source.gather !== undefined && recordBytes > SMALL_RECORD_BYTES;
  const pitch = isGathered ? length : recordBytes;
  const batch = Math.ceil((isGathered ? GATHERED_BYTES : CHUNK_BYTES) / pitch);
  const lists: Uint8Array[] = [];
  for (let record = 0; record < records; record += batch) {
    const [position, count] = [dataStart + record * recordBytes + first, Math.min(batch, records - record)];
    const bytes = isGathered
      ? source.gather!({ position, stride: recordBytes, length, count })
      : readBytes(source, position, (count - 1) * recordBytes + length);
    for (let base = -first, i = 0; i < count; i++, base += pitch) {
      for (let slot = 0; slot < ranges.length; slot++)
        findLists(bytes, base + ranges[slot].from, base + ranges[slot].to, lists);
    }
    checkLimit(source, 'events', lists.length);
  }
  const guessed = codePage ? undefined : codePageOf(lists);
  if (guessed)
    warnings.push(
      `The annotations of ${source.name} are not Unicode, and are read as ${guessed}. If their letters look wrong, name their encoding.`,
    );
  const events: EegEvent[] = [];
  for (const list of lists) parseList(list, codePage ?? guessed, events);
  checkLimit(source, 'events', events.length);
  for (const event of events) event.onset = tidySeconds(event.onset - originSeconds);
  return withChannels(events, header.signals).sort(byOnset);
}
