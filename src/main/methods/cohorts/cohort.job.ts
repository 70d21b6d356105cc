import { stage } from '../../../core/analysis.ts';
import { COHORT_METHODS, type CohortResult, type FailedMember } from '../../../core/cohorts/cohort.ts';
import {
  GROUP_COLUMN,
  type Grouped,
  type Grouping,
  groupsOf,
  orderedGroups,
  statedAge,
} from '../../../core/cohorts/groups.ts';
import {
  byGroup,
  type CohortAnalysis,
  type MapAgreement,
  type Measured,
} from '../../../core/cohorts/method.ts';
import { InputError } from '../../../core/errors.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { type BatchEntry, measureBatch } from './batch.ts';
import type { BatchPlan } from './cohort-subject.task.ts';
import { mapsInFiles } from './map-agreement.ts';

/** Without a `person`, only copies of one file are taken for the same person. */
export type CohortEntry = BatchEntry & Grouped & { person?: string; maps?: MapAgreement[] };

const MOST_GROUPS = 12;
const MOST_FAILURES_QUOTED = 3;

export default defineJob({
  name: 'cohort',
  async run({ entries, ...plan }: BatchPlan & { entries: CohortEntry[] }, context): Promise<CohortResult> {
    const { analysis, parameters } = plan;
    const names = groupsOf(entries, parameters as Grouping);
    if (!names.some(Boolean))
      throw new InputError('No recording has a group. Give each one, or group by a covariate.');
    if (new Set(names).size > MOST_GROUPS) {
      throw new InputError(
        `That gives ${new Set(names).size} groups, and at most ${MOST_GROUPS} can be compared. Give band edges to cut a number into bands.`,
      );
    }
    const wanted = entries.map((entry, index) =>
      names[index] ? entry : { name: entry.name, file: entry.file, reason: 'It has no group.' },
    );
    const outcomes = await measureBatch(wanted, plan, stage(context, 0, 0.95));

    const all: Measured<unknown>[] = [];
    const failed: FailedMember[] = [];
    outcomes.forEach((outcome, member) => {
      const { name, file, person } = entries[member];
      if ('reason' in outcome) failed.push({ name, file, reason: outcome.reason });
      else
        all.push({
          member,
          name,
          group: names[member],
          person: person || outcome.fingerprint,
          ageYears: statedAge(entries[member]) ?? outcome.ageYears,
          measure: outcome.measure,
        });
    });
    const misfits = COHORT_METHODS[analysis].misfits?.(all) ?? [];
    const subjects = all.filter(({ member, name }, index) => {
      if (misfits[index]) failed.push({ name, file: entries[member].file, reason: misfits[index] });
      return !misfits[index];
    });

    const mapWarnings = await addMaps(subjects, entries, analysis);

    context.progress(0.95, 'Comparing groups');
    const groups = orderedGroups(subjects.map(({ group }) => group));
    const comparison = explainingFailures(failed, () => {
      if (subjects.length === 0) throw new InputError('No recording of the cohort could be measured.');
      return COHORT_METHODS[analysis].compare(subjects, groups, parameters, context.seed);
    });
    const measured = outcomes.filter((outcome) => 'measure' in outcome);
    return {
      analysis,
      groups: byGroup(subjects, groups).map(({ length }, index) => ({
        name: groups[index],
        subjects: length,
      })),
      ...comparison,
      warnings: [
        ...warningsOf(subjects, groups, parameters as Grouping),
        ...comparison.warnings,
        ...mapWarnings,
      ],
      failed,
      resumed: measured.filter(({ resumed }) => resumed).length,
      parameters,
      version: COHORT_METHODS[analysis].version,
      seed: context.seed,
      simulated: measured.some(({ simulated }) => simulated),
    } as CohortResult;
  },
});

/** A map that cannot be read costs its subject only that comparison, and gives a warning. */
async function addMaps(
  subjects: readonly Measured<unknown>[],
  entries: readonly CohortEntry[],
  analysis: CohortAnalysis,
): Promise<string[]> {
  const warnings: string[] = [];
  for (const subject of subjects) {
    const { maps, covariates } = entries[subject.member];
    try {
      const own = maps?.length ? maps : await mapsInFiles(covariates, analysis);
      if (own.length > 0) subject.maps = own;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`The maps of ${subject.name} were not compared. ${error.message}`);
    }
  }
  return warnings;
}

/** When too few are left to go on with, the reader needs to know what happened to the others. */
export function explainingFailures<T>(failed: readonly FailedMember[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || failed.length === 0) throw error;
    const reasons = failed.slice(0, MOST_FAILURES_QUOTED).map(({ name, reason }) => `${name}: ${reason}`);
    throw new InputError(`${error.message} ${failed.length} left out. ${reasons.join(' ')}`);
  }
}

function warningsOf(
  subjects: readonly Measured<unknown>[],
  groups: readonly string[],
  { groupBy, bandEdges }: Grouping,
): string[] {
  const people = new Set(subjects.map(({ person }) => person)).size;
  return [
    bandEdges.length > 0 &&
      groupBy.toLowerCase() === GROUP_COLUMN &&
      'The band edges were not used: they cut a covariate, and none was chosen to group by.',
    groups.length < 2 && 'There is only one group, so no groups were compared.',
    people < subjects.length &&
      `The ${subjects.length} recordings come from ${people} people, but the tests count each recording as independent.`,
  ].filter((warning) => warning !== false);
}
