/** Persyst's .lay file: the settings, patient, clock and comments of the .dat file beside it. */
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import type { RecordingHeader } from '../../eeg/recording.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { entriesOf, sectionLines, type IniSections, sectionsOf, setting } from '../ini.ts';
import { addSeconds, DAY_SECONDS, isoDate, isoTime, secondsBetween, tidySeconds } from '../local-time.ts';
import { checkLimit, sexOf, type StoredSegment } from '../stored.ts';
import { onTimeLine, placeStretches } from '../stretches.ts';
import { parseDecimal, quoted, wholeText } from '../text.ts';

export interface Lay {
  name: string;
  sections: IniSections;
  lines: Map<string, string[]>;
}

/** The clock is noted now and then through a recording. A smaller step than this is its drift, and no pause. */
const DRIFT_SECONDS = 0.25;
/** Onset, duration, two flags and the text. The first pattern is for a writer that used decimal commas. */
const COMMENTS = [
  /^(-?\d+,\d{3,}),(\d+,\d{3,}),-?\d+,-?\d+,(.*)$/,
  /^([^,;\t]*),([^,]*),[^,]*,[^,]*,(.*)$/,
  /^([^;\t]*)[;\t]([^;\t]*)[;\t][^;\t]*[;\t][^;\t]*[;\t](.*)$/,
];

export function readLay(source: ByteSource, codePage?: string): Lay {
  const text = wholeText(source, codePage);
  return { name: source.name, sections: sectionsOf(text), lines: sectionLines(text) };
}

export function positiveIn(lay: Lay, key: string): number {
  const text = setting(lay.sections, 'fileinfo', key);
  if (text === undefined) throw fileError(lay, `[FileInfo] has no ${key}. The file may be cut short.`);
  if (!(parseDecimal(text) > 0))
    throw fileError(lay, `${key} is ${quoted(text)}, where a number above 0 belongs.`);
  return parseDecimal(text);
}

/** Year first, or month first between slashes, or else day first. A two-digit year is the last one up to `latestYear`. */
function dateOf(text = '', latestYear: number): string | null {
  const [, first, mark, second, third] = /^(\d{1,4})([-./])(\d\d?)\2(\d{1,4})\b/.exec(text) ?? [];
  if (!third) return null;
  const [a, b, c] = [first, second, third].map(Number);
  if (first.length === 4) return isoDate(a, b, c);
  const year = third.length === 4 ? c : latestYear - ((latestYear - c) % 100);
  const [month, day] = mark === '/' ? [a, b] : [b, a];
  return isoDate(year, month, day) ?? isoDate(year, day, month);
}

function testDate({ sections }: Lay): string | null {
  return dateOf(setting(sections, 'patient', 'TestDate'), 2079);
}

export function layPatient(lay: Lay): RecordingHeader['patient'] {
  const field = (key: string): string => setting(lay.sections, 'patient', key) ?? '';
  const birthDate = dateOf(
    field('BirthDate'),
    Number(testDate(lay)?.slice(0, 4) ?? new Date().getFullYear()),
  );
  return {
    name: ['First', 'Middle', 'MI', 'Last'].map(field).filter(Boolean).join(' ') || null,
    code: field('ID') || field('MedicalRecordN') || null,
    sex: sexOf(field('Sex')),
    birthDate: birthDate && birthDate >= '1900' ? birthDate : null,
  };
}

/** Each line of [SampleTimes] gives a sample's time, usually in seconds after midnight. */
function sampleTimes({ lines }: Lay): { sample: number; seconds: number }[] {
  return entriesOf(lines.get('sampletimes'))
    .map(([sample, seconds]) => ({ sample: parseDecimal(sample), seconds: parseDecimal(seconds) }))
    .filter(({ sample, seconds }) => Number.isInteger(sample) && sample >= 0 && Number.isFinite(seconds))
    .sort((a, b) => a.sample - b.sample);
}

/** TestTime is to the second, and the first sample's time adds the fraction. */
export function layStart(lay: Lay, warnings: string[]): string | null {
  const [date, time = ''] = [testDate(lay), setting(lay.sections, 'patient', 'TestTime')];
  const [, hours, minutes, seconds = '0', half] =
    /^(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))? *([ap])?/i.exec(time) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const start = isoTime(date, hour, Number(minutes), parseDecimal(seconds));
  const [first] = sampleTimes(lay);
  if (!start || first?.sample !== 0 || first.seconds === 0) return start;
  const later = first.seconds - secondsBetween(`${date}T00:00:00`, start);
  if (Math.abs(later) <= 1) return addSeconds(start, later);
  if (first.seconds < DAY_SECONDS)
    warnings.push(
      `TestTime and [SampleTimes] put the start ${Math.round(Math.abs(later))} s apart. TestTime is used.`,
    );
  return start;
}

export function laySegments(lay: Lay, samples: number, rateHz: number, warnings: string[]): StoredSegment[] {
  const times = sampleTimes(lay).filter(({ sample }) => sample < samples);
  const starts = [{ sample: 0, clockSeconds: 0 }];
  let clockSeconds = (times[0]?.sample ?? 0) / rateHz;
  times.slice(1).forEach(({ sample, seconds }, index) => {
    const recorded = (sample - times[index].sample) / rateHz;
    let pause = seconds - times[index].seconds - recorded;
    // Some writers start again from 0 at midnight, and others count on.
    if (pause < -DAY_SECONDS / 2) pause += DAY_SECONDS * Math.ceil((-pause - DRIFT_SECONDS) / DAY_SECONDS);
    const isBreak = Math.abs(pause) > DRIFT_SECONDS;
    clockSeconds += recorded + (isBreak ? pause : 0);
    if (isBreak) starts.push({ sample, clockSeconds });
  });
  const stretches = starts.map((start, index) => ({
    ...start,
    samples: (starts[index + 1]?.sample ?? samples) - start.sample,
  }));
  return placeStretches(stretches, rateHz, warnings);
}

/** A comment's times count recorded samples only. */
export function layComments(lay: Lay, segments: readonly StoredSegment[], warnings: string[]): EegEvent[] {
  const lines = lay.lines.get('comments') ?? [];
  checkLimit(lay, 'events', lines.length);
  const unreadable: string[] = [];
  const events = lines.flatMap((line) => {
    const fields =
      COMMENTS.values()
        .map((form) => form.exec(line))
        .find(Boolean) ?? [];
    const [stored, length] = [fields[1] ?? '', fields[2]?.trim() || '0'].map(parseDecimal);
    if (!(Math.abs(stored) + Math.abs(length) < 1e9)) {
      unreadable.push(line);
      return [];
    }
    const onset = onTimeLine(segments, stored);
    // An end that falls just on a pause lies before it.
    const end = length > 1e-6 ? onTimeLine(segments, stored + length - 1e-6) + 1e-6 : onset;
    return [{ onset, duration: tidySeconds(end - onset), label: fields[3]!.trim() || 'comment' }];
  });
  if (unreadable.length > 0)
    warnings.push(
      `${lay.name}: ${unreadable.length} of its comments have no valid time and are left out, such as ${quoted(unreadable[0])}.`,
    );
  return events.sort(byOnset);
}
