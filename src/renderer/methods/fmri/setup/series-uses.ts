import type { SeriesKind } from '../../../../core/formats/dicom/series.ts';
import type { ListedSeries } from '../../../../shared/api/dicom.ts';
import { areDifferent, isOtherPatient } from '../../../../shared/other-patient.ts';
import type { Study } from '../../../../shared/study.ts';

/** What each series is to be in the study, by its id. */
export type SeriesUses = Record<string, SeriesKind>;

/** A shorter series is a trial of the sequence, or a reference for distortion. */
const FEWEST_SUGGESTED_VOLUMES = 16;

/** A study has one T1, so choosing one gives up the last. */
export function withUse(uses: SeriesUses, id: string, use: SeriesKind): SeriesUses {
  const kept = Object.entries(uses).filter(([, other]) => use !== 't1' || other !== 't1');
  return { ...Object.fromEntries(kept), [id]: use };
}

/** Whether the series that may be this study's are of more than one person, as when the EEG names nobody. */
export function arePatientsMixed(series: readonly ListedSeries[], study: Study): boolean {
  const possible = series.filter(({ patient }) => !isOtherPatient(study, patient));
  return possible.some((a) => possible.some((b) => areDifferent(a.patient, b.patient)));
}

/** The patient's whole runs as they were acquired, and the last T1, as one is repeated when the first was poor. */
export function firstUses(series: readonly ListedSeries[], study: Study): SeriesUses {
  if (arePatientsMixed(series, study)) return {};
  return series
    .filter(({ problem, patient, isDerived }) => !problem && !isDerived && !isOtherPatient(study, patient))
    .filter(({ kind, volumes }) => kind !== 'bold' || volumes >= FEWEST_SUGGESTED_VOLUMES)
    .reduce((uses, { id, kind }) => withUse(uses, id, kind), {});
}
