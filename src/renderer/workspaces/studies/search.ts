import { formatDate } from '../../../shared/format.ts';
import type { Study } from '../../../shared/study.ts';

export function lastOpened(study: Study): string {
  return study.recordings.reduce(
    (latest, { openedAt }) => (openedAt > latest ? openedAt : latest),
    study.createdAt,
  );
}

/** Without case and accents, so that "muller" finds Müller. */
function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** The studies that hold every word of the query, the most recently opened first. */
export function findStudies(studies: readonly Study[], query: string): Study[] {
  const words = plain(query).split(/\s+/).filter(Boolean);
  return studies
    .filter(({ patient, recordings }) => {
      const dates = [
        patient.birthDate,
        ...recordings.map(({ header }) => header.startTime?.slice(0, 10) ?? ''),
      ];
      const text = plain(
        [
          patient.name,
          patient.code,
          ...recordings.map(({ name }) => name),
          ...dates,
          ...dates.map(formatDate),
        ].join(' '),
      );
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => lastOpened(b).localeCompare(lastOpened(a)));
}
