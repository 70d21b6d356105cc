import { commonDerivations, lackOf } from '../../../core/alpha/common-derivations.ts';
import {
  buildReference,
  checkAges,
  type Reference,
  type ReferenceLabel,
} from '../../../core/alpha/reference.ts';
import type { AlphaMeasure } from '../../../core/cohorts/alpha.ts';
import type { FailedMember } from '../../../core/cohorts/cohort.ts';
import { type BatchEntry, measureBatch } from '../cohorts/batch.ts';
import { explainingFailures } from '../cohorts/cohort.job.ts';
import { agesBeside } from '../cohorts/participants.ts';
import { defineJob } from '../../frame/jobs/job.ts';

interface Request {
  label: ReferenceLabel;
  entries: BatchEntry[];
  parameters: Record<string, unknown>;
}

/** Builds a reference from the recordings that give a score, and lists the others. */
export default defineJob({
  name: 'alpha-reference',
  async run(
    { label, entries, parameters }: Request,
    context,
  ): Promise<{ reference: Reference; failed: FailedMember[] }> {
    const outcomes = await measureBatch(entries, { analysis: 'alpha', parameters }, context);
    const listedAges = agesBeside(entries.map(({ file }) => file));
    const common = commonDerivations([
      outcomes.flatMap((outcome) => ('measure' in outcome ? [outcome.measure as AlphaMeasure] : [])),
    ]);
    const people = new Map<string, { profile: AlphaMeasure; ageYears: number | null }>();
    const failed: FailedMember[] = [];
    outcomes.forEach((outcome, index) => {
      const { name, file } = entries[index];
      if ('reason' in outcome) return void failed.push({ name, file, reason: outcome.reason });
      const profile = outcome.measure as AlphaMeasure;
      const reason = people.has(outcome.fingerprint)
        ? 'It is a copy of an earlier recording.'
        : lackOf(profile, common);
      if (reason) failed.push({ name, file, reason });
      else people.set(outcome.fingerprint, { profile, ageYears: listedAges[index] ?? outcome.ageYears });
    });
    const subjects = [...people.values()];
    const ages = agesOf(
      label,
      subjects.map(({ ageYears }) => ageYears),
    );
    const simulated = outcomes.some((outcome) => 'simulated' in outcome && outcome.simulated);
    const population = simulated ? `Built from simulated EEG. ${label.population}`.trim() : label.population;
    return {
      reference: explainingFailures(failed, () =>
        buildReference(
          { name: label.name, population, credit: label.credit, ...ages },
          subjects.map(({ profile }) => profile),
        ),
      ),
      failed,
    };
  },
});

/** The range as given, or else that of the subjects, if most of their ages are known. */
function agesOf(
  label: ReferenceLabel,
  ages: readonly (number | null)[],
): Pick<ReferenceLabel, 'youngest' | 'oldest'> {
  const known = ages.filter((age) => age !== null).map((age) => Math.floor(100 * age) / 100);
  const [least, most] = known.length > ages.length / 2 ? [Math.min(...known), Math.max(...known)] : [];
  const { youngest = least, oldest = most } = label;
  checkAges({ youngest, oldest });
  return youngest === undefined ? {} : { youngest, oldest };
}
