/** What the cohorts of GPFA and of spikes have in common (Omidvarnia 2019 and 2020). */
import { InputError } from '../errors.ts';
import type { Bands } from '../gpfa/envelope-score.ts';
import { mean } from '../stats/descriptive.ts';
import { byGroup, type GroupComparison, type Measured, type Subject } from './method.ts';
import type { RatingPool } from './rating.ts';
import { corrected, finiteOnly, rankSums } from './tests.ts';

/** The 19 thresholds of a detection profile, as shares. */
export const PROFILE_LEVELS = Array.from({ length: 19 }, (_, index) => (index + 1) / 20);
/** A rate from less says more of chance than of the patient. */
const LEAST_SEARCHED_SECONDS = 30;

/** The measures compared between groups. One that does not apply to a subject is null. */
export const DETECTION_MEASURES = {
  perMinute: 'Events a minute',
  burdenPercent: 'Burden (% of the time)',
  meanSeconds: 'Mean duration (s)',
  marksPerMinute: 'Marks a minute',
  foundPercent: 'Marks found (%)',
} as const;
export type DetectionMeasure = keyof typeof DETECTION_MEASURES;

interface DetectionTally extends Record<DetectionMeasure, number | null> {
  recordedSeconds: number;
  searchedSeconds: number;
  count: number;
  marks: number;
  /** Events that match no mark; null without marks. */
  others: number | null;
  largestAt: string | null;
  /** GPFA's own two bands. */
  bands?: Bands | null;
  /** By the rule of matching, the share of marks found at each of `PROFILE_LEVELS`. Empty without marks. */
  profiles: { rule: string; shares: number[] }[];
}

export interface SubjectDetections {
  tally: DetectionTally;
  /** GPFA's mean spectrogram, where there were events to average. */
  spectrogram?: Float32Array[] | null;
  /** The spikes that blinded rating can draw from. */
  pool?: RatingPool;
}

export interface DetectionComparison extends GroupComparison {
  subjects: (Subject & DetectionTally & Pick<SubjectDetections, 'pool'>)[];
  /** Each subject who has one weighs the same. */
  spectrograms: { group: string; subjects: number; rows: number[][] }[];
}

/** Those that apply to some subject. */
export function measuresIn({ subjects }: Pick<DetectionComparison, 'subjects'>): DetectionMeasure[] {
  const keys = Object.keys(DETECTION_MEASURES) as DetectionMeasure[];
  return keys.filter((key) => subjects.some((subject) => subject[key] !== null));
}

export function requireSearched(seconds: number): number {
  if (seconds >= LEAST_SEARCHED_SECONDS) return seconds;
  throw new InputError(
    `A rate needs ${LEAST_SEARCHED_SECONDS} s of EEG outside artefact, seizures and runs, and this recording has ${Math.floor(seconds)} s.`,
  );
}

export function compareDetections(
  measured: readonly Measured<SubjectDetections>[],
  groups: readonly string[],
): DetectionComparison {
  const members = byGroup(measured, groups);
  const tests = Object.entries(DETECTION_MEASURES).flatMap(([key, title]) => {
    const samples = members.map((own) =>
      finiteOnly(own.map(({ measure }) => measure.tally[key as DetectionMeasure])),
    );
    return rankSums(title, 'subjects', groups, samples).filter(({ sizes }) => !sizes.includes(0));
  });
  const halved = measured.filter(
    ({ measure: { tally } }) => tally.searchedSeconds < tally.recordedSeconds / 2,
  );
  const halvedNote = `Over half of the EEG was left out as artefact, seizure or run in ${halved.map(({ name }) => name).join(', ')}. Check those recordings.`;
  return {
    subjects: measured.map(({ measure, ...subject }) => ({
      ...subject,
      ...measure.tally,
      pool: measure.pool,
    })),
    spectrograms: members.flatMap((own, index) => {
      const images = own.flatMap(({ measure }) => (measure.spectrogram ? [measure.spectrogram] : []));
      if (images.length === 0) return [];
      const rows = images[0].map((row, hz) =>
        Array.from(row, (_, at) => mean(images.map((image) => image[hz][at]))),
      );
      return [{ group: groups[index], subjects: images.length, rows }];
    }),
    tests: corrected(tests),
    warnings: [
      'Events are counted as the detector proposed them: no reader has checked them.',
      ...(halved.length > 0 ? [halvedNote] : []),
    ],
  };
}
