import type { AlphaProfile } from '../../../core/alpha/features.ts';
import { buildReference, type Reference, type ReferenceLabel } from '../../../core/alpha/reference.ts';
import type { Failure } from '../../../core/cohorts/cohort.ts';
import { type BatchEntry, measureBatch } from '../cohorts/batch.ts';
import { explainingFailures } from '../cohorts/cohort.job.ts';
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
  ): Promise<{ reference: Reference; failed: Failure[] }> {
    const outcomes = await measureBatch(entries, { analysis: 'alpha', parameters }, context);
    const profiles = new Map<string, AlphaProfile>();
    const failed: Failure[] = [];
    outcomes.forEach((outcome, index) => {
      const { name, file } = entries[index];
      if ('reason' in outcome) failed.push({ name, file, reason: outcome.reason });
      else if (profiles.has(outcome.fingerprint))
        failed.push({ name, file, reason: 'It is a copy of an earlier recording.' });
      else profiles.set(outcome.fingerprint, outcome.measure as AlphaProfile);
    });
    const simulated = outcomes.some((outcome) => 'simulated' in outcome && outcome.simulated);
    const population = simulated ? `Built from simulated EEG. ${label.population}`.trim() : label.population;
    return {
      reference: explainingFailures(failed, () =>
        buildReference({ ...label, population }, [...profiles.values()]),
      ),
      failed,
    };
  },
});
