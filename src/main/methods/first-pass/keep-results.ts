/** Stores a first pass as the runs and proposals that the workspaces would have made. A reader's own work stays. */
import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { betweenPatterns } from '../../../core/first-pass/between-patterns.ts';
import type { StepResult } from '../../../core/first-pass/first-pass.ts';
import { proposalSetOf, type SpikeResult } from '../../../core/spikes/search.ts';
import type { SortResult } from '../../../core/spikes/sort.analysis.ts';
import type { EventChange } from '../../../shared/api/events.ts';
import { proposalsOf } from '../../../shared/proposals.ts';
import { relabellingOf } from '../../../shared/spikes/classes.ts';
import {
  inputFingerprint,
  isCurrentRun,
  type Run,
  type StudyEvent,
  type StudyRecording,
  timelineOf,
  UPKEEP_KEY,
} from '../../../shared/study.ts';
import type { Library } from '../../frame/studies/library.ts';

/** Analyses that have no settings, so that a run of one is no choice of a reader's. */
const UPKEEP = ['artefacts', 'trends'];

function keyOf({ name, result }: StepResult): string {
  if (name === 'artefacts') return UPKEEP_KEY;
  if (name !== 'spikes') return '';
  return proposalSetOf((result as SpikeResult).searches[0].label, 'candidates');
}

/** Only the proposals of this pass's search, still undecided, take the labels of their classes. */
function onOwnProposals(sorting: SortResult, events: readonly StudyEvent[], search: Run): SortResult {
  const own = events.filter(({ runId, status }) => runId === search.id && status === 'proposed');
  const ids = new Map(own.map(({ onset, id }) => [onset, id]));
  const spans = sorting.spans.map((span) =>
    ids.has(span.onset) ? { ...span, id: ids.get(span.onset) } : span,
  );
  return { ...sorting, spans };
}

/** `recording` is as it was when the pass began. Call it inside a transaction, and publish the changes afterwards. */
export function keepResults(
  { runs, events, firstPasses, studies }: Library,
  recording: StudyRecording,
  results: readonly StepResult[],
): EventChange[] {
  const timelineId = timelineOf(recording);
  const { studyId } = studies.recording(recording.id);
  const ownRunIds = firstPasses.runIds(timelineId);
  const listed = (): StudyEvent[] => events.all(timelineId);
  const changes: EventChange[] = [];
  let search: Run | undefined;
  for (const step of results) {
    const slot = { studyId, recordingId: recording.id, name: step.name, key: keyOf(step) };
    const earlier = runs.latest(slot);
    const isReaders = earlier && !ownRunIds.includes(earlier.id) && !UPKEEP.includes(step.name);
    if (isReaders || (earlier && isCurrentRun(earlier, step, recording))) continue;
    if (step.name === 'sort' && !search) continue;
    const result =
      step.name === 'sort' ? onOwnProposals(step.result as SortResult, listed(), search!) : step.result;
    const fingerprint = inputFingerprint(recording);
    const run = runs.save({ ...step, ...slot, result, seed: DEFAULT_SEED, fingerprint });
    ownRunIds.push(run.id);
    if (step.name === 'spikes') search = run;
    for (const proposal of proposalsOf(run, listed)) {
      const found =
        run === search ? betweenPatterns(proposal.events, result as SpikeResult) : proposal.events;
      changes.push(events.propose(timelineId, { ...proposal, events: found }));
    }
    const relabelling = relabellingOf(run, listed);
    if (relabelling) changes.push(events.edit(timelineId, relabelling));
  }
  firstPasses.setRunIds(timelineId, ownRunIds);
  return changes;
}
