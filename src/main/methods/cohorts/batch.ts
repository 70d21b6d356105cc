import type { JobContext } from '../../../core/analysis.ts';
import cohortSubject, {
  type BatchInput,
  type BatchPlan,
  type SubjectOutcome,
} from './cohort-subject.task.ts';

/** A recording to measure, or why it cannot be. */
export type BatchEntry = { name: string; file: string } & (BatchInput | { reason: string });

/** Measures recordings side by side, one on each thread. The outcomes are in the entries' order. */
export async function measureBatch(
  entries: readonly BatchEntry[],
  plan: BatchPlan,
  context: JobContext,
): Promise<SubjectOutcome[]> {
  const requests = entries.flatMap((entry) =>
    'source' in entry ? [{ ...entry, ...plan, seed: context.seed }] : [],
  );
  const measured: SubjectOutcome[] = [];
  const report = (): void =>
    context.progress(
      measured.length / requests.length,
      `${measured.length} of ${requests.length} recordings`,
    );
  report();
  for await (const outcome of context.map(cohortSubject, requests)) {
    measured.push(outcome);
    report();
  }
  let next = 0;
  return entries.map((entry) => ('source' in entry ? measured[next++] : entry));
}
