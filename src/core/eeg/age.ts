/** A patient's age, and the ages that a reference speaks for. */
import { z } from 'zod';
import type { Recording, RecordingHeader } from './recording.ts';

/** An older patient has a made-up date of birth, such as the 1900 that some systems write for none. */
export const OLDEST_YEARS = 110;
const DAYS_A_YEAR = 365.25;

export const ageParameter = z.number().min(0).max(OLDEST_YEARS).optional().meta({
  title: 'Age',
  unit: 'years',
  description: 'From the date of birth when left out. The reference must cover it.',
});

/** In years, whose whole part changes on the birthday. Null when the dates are unknown or impossible. */
export function ageAt(
  birthDate: string | null | undefined,
  moment: string | null | undefined,
): number | null {
  const [born, then] = [birthDate, moment].map((date) =>
    /^(\d{4})-(\d\d)-(\d\d)/
      .exec(date ?? '')
      ?.slice(1)
      .map(Number),
  );
  if (!born || !then) return null;
  const birthdayAt = (years: number): number => Date.UTC(born[0] + years, born[1] - 1, born[2]);
  const now = Date.UTC(then[0], then[1] - 1, then[2]);
  const whole = then[0] - born[0] - Number(birthdayAt(then[0] - born[0]) > now);
  const years = whole + (now - birthdayAt(whole)) / 86_400_000 / DAYS_A_YEAR;
  return years >= 0 && years <= OLDEST_YEARS ? years : null;
}

/** As its file gives it. */
export function ageInHeader(recording: Recording): number | null {
  const { patient, startTime } = recording as Partial<RecordingHeader>;
  return ageAt(patient?.birthDate, startTime);
}

/** `7 months` under two years, and otherwise whole years. */
export function yearsText(years: number): string {
  const months = Math.floor(12 * years + 1e-6);
  if (months >= 24) return `${Math.floor(years)} years`;
  return months === 1 ? '1 month' : `${months} months`;
}

export function ageRangeText(youngest: number, oldest: number): string {
  const [from, to] = [youngest, oldest].map(yearsText);
  return from === to ? to : `${from.split(' ')[1] === to.split(' ')[1] ? from.split(' ')[0] : from} to ${to}`;
}

/** Ages are compared as they are stated: someone of 26 and a half is 26. */
export function coversAge(youngest: number, oldest: number, years: number): boolean {
  const stated = (age: number): number => (age < 2 ? Math.floor(12 * age + 1e-6) / 12 : Math.floor(age));
  return stated(years) >= stated(youngest) && stated(years) <= stated(oldest);
}
