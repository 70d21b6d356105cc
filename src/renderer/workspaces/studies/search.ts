import type { ListedStudy } from '../../../shared/api/work-list.ts';
import { formatDate } from '../../../shared/format.ts';

/** Without case and accents, so that "muller" finds Müller. */
function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

function textOf({ patient, recordings, status, reader, findings }: ListedStudy): string {
  const dates = [patient.birthDate, ...recordings.map(({ startTime }) => startTime?.slice(0, 10) ?? '')];
  const names = [...recordings, ...findings].map(({ name }) => name);
  return plain(
    [patient.name, patient.code, status, reader, ...names, ...dates, ...dates.map(formatDate)].join(' '),
  );
}

/** A search that gives the studies holding every word of a query, in the order they came in. */
export function searchOf(studies: readonly ListedStudy[]): (query: string) => readonly ListedStudy[] {
  let texts: string[] | undefined;
  return (query) => {
    const words = plain(query).split(/\s+/).filter(Boolean);
    if (words.length === 0) return studies;
    texts ??= studies.map(textOf);
    return studies.filter((_, index) => words.every((word) => texts![index].includes(word)));
  };
}
