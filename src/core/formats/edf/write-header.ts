import type { RecordingHeader } from '../../eeg/recording.ts';
import { SIMULATED_MARK } from '../stored.ts';
import type { WriteOptions } from '../writing.ts';
import {
  BLOCK_BYTES,
  MAIN_FIELDS,
  type MainFields,
  MONTHS,
  SIGNAL_FIELDS,
  type SignalFields,
  UNKNOWN_DATE,
} from './layout.ts';

/** The header takes printable ASCII only. */
function ascii(text: string): string {
  const spelled: Record<string, string> = {
    µ: 'u',
    μ: 'u',
    '°': 'deg',
    Ω: 'Ohm',
    ß: 'ss',
    ø: 'o',
    Ø: 'O',
    æ: 'ae',
    Æ: 'AE',
    ł: 'l',
    Ł: 'L',
  };
  return text
    .normalize('NFD')
    .replaceAll(/\p{M}/gu, '')
    .replaceAll(/[^ -~]/gu, (character) => spelled[character] ?? '?');
}

function longDate(iso: string): string {
  return `${iso.slice(8, 10)}-${MONTHS[Number(iso.slice(5, 7)) - 1]}-${iso.slice(0, 4)}`;
}

function patientField(patient?: RecordingHeader['patient']): string {
  const { code, sex, birthDate, name } = patient ?? {};
  const knownSex = /^[MF]/i.exec(sex ?? '')?.[0].toUpperCase();
  const birth = birthDate && /^\d{4}-\d\d-\d\d/.test(birthDate) ? longDate(birthDate) : null;
  return [code?.slice(0, 32), knownSex, birth, name]
    .map(
      (word) =>
        ascii(word ?? '')
          .trim()
          .replaceAll(' ', '_') || 'X',
    )
    .join(' ');
}

/** A signal's label as the header will hold it. */
export function writtenLabel(label: string): string {
  return ascii(label).slice(0, SIGNAL_FIELDS.label).trim();
}

/** The two-digit year cannot say every year; outside its range EDF+ has no valid date, so the date is left unknown. */
function dateFields(
  startTime: string | null,
  withholdDate = false,
): Pick<MainFields, 'date' | 'time'> & { stated: string } {
  const time = startTime?.slice(11, 19).replaceAll(':', '.') ?? '00.00.00';
  if (!startTime || withholdDate || startTime < '1985' || startTime >= '2085')
    return { date: UNKNOWN_DATE, time, stated: 'X' };
  const date = [startTime.slice(8, 10), startTime.slice(5, 7), startTime.slice(2, 4)].join('.');
  return { date, time, stated: longDate(startTime) };
}

export function encodeHeader(
  { startTime = null, patient, simulated, withholdDate }: WriteOptions & { withholdDate?: boolean },
  layout: { continuous: boolean; records: number; recordSeconds: number },
  signals: readonly Partial<SignalFields>[],
): Uint8Array {
  const { date, time, stated } = dateFields(startTime, withholdDate);
  const main: MainFields = {
    version: '0',
    patient: patientField(patient),
    recording: `Startdate ${stated} X X ${simulated ? SIMULATED_MARK : 'Interictal'}`,
    date,
    time,
    headerBytes: String(BLOCK_BYTES * (signals.length + 1)),
    reserved: layout.continuous ? 'EDF+C' : 'EDF+D',
    records: String(layout.records),
    recordSeconds: String(layout.recordSeconds),
    signals: String(signals.length),
  };
  const columns = (
    widths: Record<string, number>,
    rows: readonly Record<string, string | undefined>[],
  ): string[] =>
    Object.entries(widths).flatMap(([name, width]) =>
      rows.map((row) =>
        ascii(row[name] ?? '')
          .trim()
          .slice(0, width)
          .padEnd(width),
      ),
    );
  return new TextEncoder().encode(
    [...columns(MAIN_FIELDS, [main]), ...columns(SIGNAL_FIELDS, signals)].join(''),
  );
}
