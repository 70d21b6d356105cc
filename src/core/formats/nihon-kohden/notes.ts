/** The files beside a Nihon Kohden recording: electrode names (.21E), the patient (.PNT) and the log (.LOG). */
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import type { RecordingHeader } from '../../eeg/recording.ts';
import { type ByteSource, readBytes, viewAt } from '../bytes.ts';
import { guessCodePage, WESTERN } from '../code-page.ts';
import { entriesOf, sectionLines } from '../ini.ts';
import { isoDate, secondsBetween, tidySeconds } from '../local-time.ts';
import { sexOf, type StoredSegment } from '../stored.ts';
import { isRecorded, onTimeLine } from '../stretches.ts';
import { decodeField, decodeFields, wholeText } from '../text.ts';
import { blockAddresses, clockTime } from './blocks.ts';

/** The first inputs of a junction box, as the factory names them. */
const USUAL_NAMES = 'Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz E PG1 PG2 A1 A2 T1 T2'.split(
  ' ',
);
export const DC_INPUTS = { first: 42, last: 73 };
export const MARK_INPUTS = [76, 77];

/** As [start, bytes]. The captions between the fields are in the recorder's language, which shows its code page. */
const PATIENT = {
  captions: [0x600, 0x540],
  code: [0x604, 10],
  name: [0x62e, 20],
  sex: [0x64a, 6],
  birthDate: [0x660, 10],
} as const;

const LOG = { count: 0x12, entries: 0x14, entryBytes: 45, textBytes: 20 };
/** So many entries down the table of blocks, each log block has a twin with more text and the fractions of seconds. */
const TWIN_OFFSET = 22;

function usualName(input: number): string {
  if (input < USUAL_NAMES.length) return USUAL_NAMES[input];
  if (input >= DC_INPUTS.first && input <= DC_INPUTS.last)
    return `DC${String(input - DC_INPUTS.first + 1).padStart(2, '0')}`;
  if (MARK_INPUTS.includes(input)) return `Mark${MARK_INPUTS.indexOf(input) + 1}`;
  return input < 37 ? `X${input - 25}` : input >= 100 ? `X${input - 88}` : `Input ${input}`;
}

export function inputNames(inputs: readonly number[], names: ByteSource | undefined): string[] {
  const sections = sectionLines(names ? wholeText(names) : '');
  const given = new Map(
    ['reference', 'electrode']
      .flatMap((section) => entriesOf(sections.get(section)))
      .filter(([, name]) => name)
      .map(([input, name]) => [Number(input), name]),
  );
  return inputs.map((input) => given.get(input) ?? usualName(input));
}

function untilNul(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : bytes.length);
}

/** Undefined when the captions are plain English, and so show nothing. */
export function recorderCodePage(patient: ByteSource): string | undefined {
  const captions = readBytes(patient, ...PATIENT.captions);
  const codePage = guessCodePage(captions);
  return codePage === WESTERN ? undefined : codePage;
}

export function readPatient(source: ByteSource, codePage?: string): RecordingHeader['patient'] {
  const field = ([start, length]: readonly [number, number]): string | null =>
    decodeField(untilNul(readBytes(source, start, length)), codePage)
      .trim()
      .replace(/^X$/, '') || null;
  const [year, month, day] = (field(PATIENT.birthDate) ?? '').split(/\D/).map(Number);
  return {
    name: field(PATIENT.name),
    code: field(PATIENT.code),
    sex: sexOf(field(PATIENT.sex) ?? ''),
    birthDate: isoDate(year, month, day),
  };
}

function logEntries(source: ByteSource, address: number): Uint8Array[] {
  const count = viewAt(source, address + LOG.count, 1).getUint8(0);
  const { buffer } = viewAt(source, address + LOG.entries, count * LOG.entryBytes);
  return Array.from(
    { length: count },
    (_, index) => new Uint8Array(buffer, index * LOG.entryBytes, LOG.entryBytes),
  );
}

/** An entry is a text, then `hhmmss(yymmddhhmmss)`: the recorded time so far, and the clock. */
export function readLog(
  source: ByteSource,
  { segments, startTime }: { segments: readonly StoredSegment[]; startTime: string | null },
  codePage?: string,
): EegEvent[] {
  const twins = blockAddresses(source, undefined, TWIN_OFFSET);
  const entries = blockAddresses(source).flatMap((address, block) => {
    const own = logEntries(source, address);
    const more =
      twins[block] > 0 && twins[block] + LOG.entries < source.size ? logEntries(source, twins[block]) : [];
    return own.map((entry, index) => [entry, more.length === own.length ? more[index] : new Uint8Array()]);
  });
  const texts = decodeFields(
    entries.map((parts) =>
      Uint8Array.from(parts.flatMap((part) => [...untilNul(part.subarray(0, LOG.textBytes))])),
    ),
    codePage,
  );
  const events = entries.flatMap((parts, index) => {
    const [timing, fine] = parts.map((part) => String.fromCharCode(...part.subarray(LOG.textBytes)));
    const [, hours, minutes, seconds, digits = ''] = /^(\d\d)(\d\d)(\d\d)(?:\((\d{12}))?/.exec(timing) ?? [];
    const label = texts[index].trim();
    if (!seconds || !label) return [];
    const fraction = Number(`0.${/^\d{4}(\d{1,6})/.exec(fine)?.[1] ?? 0}`);
    const stored = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds) + fraction;
    const onset = onTimeLine(segments, stored);
    // The last moment before a pause and the first after it have the same recorded time; the clock tells them apart.
    const clock = clockTime(digits);
    const byClock = clock && startTime ? secondsBetween(startTime, clock) + fraction : NaN;
    const isAtPause = segments.slice(1).some(({ storedSeconds }) => Math.abs(storedSeconds - stored) <= 1);
    const isAcross = isAtPause && Math.abs(byClock - onset) > 2 && isRecorded(segments, byClock, 1);
    return [{ onset: isAcross ? tidySeconds(byClock) : onset, duration: 0, label }];
  });
  return events.sort(byOnset);
}
