/** All that is worked out for a recording before anyone reads it. Every analysis runs on its defaults. */
import alpha from '../alpha/alpha.analysis.ts';
import type { Reference } from '../alpha/reference.ts';
import { type Analysis, type InputOf, type JobContext, type ResultOf, stage } from '../analysis.ts';
import artefacts from '../artefacts/artefacts.analysis.ts';
import { artefactMapOf } from '../eeg/artefact-map.ts';
import type { Span } from '../eeg/events.ts';
import { overruledArtefacts, overruledPatterns, type Reading, type Verdicts } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { CancelledError, InputError, messageOf } from '../errors.ts';
import gpfa from '../gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../gpfa/labels.ts';
import patterns from '../patterns/patterns.analysis.ts';
import slowing from '../slowing/slowing.analysis.ts';
import { proposalsAt } from '../spikes/search.ts';
import sort, { FEWEST_TO_SORT } from '../spikes/sort.analysis.ts';
import spikes from '../spikes/spikes.analysis.ts';
import trends from '../trends/trends.analysis.ts';
import { betweenPatterns } from './between-patterns.ts';
import { scanTogether } from './scan-together.ts';
import sorting from './sorting.task.ts';

export interface FirstPassInput {
  /** The file's annotations, and whatever a reader has marked or decided by now. */
  verdicts: Verdicts;
  reference: Reference;
  ageYears: number | null;
}

export interface StepResult extends Pick<Analysis, 'name' | 'title' | 'version'> {
  parameters: Record<string, unknown>;
  result: unknown;
}

/** An analysis that gave no result. `isFault` is false when it only does not apply to this recording. */
export interface SkippedStep extends Pick<Analysis, 'name' | 'title'> {
  reason: string;
  isFault: boolean;
}

export interface FirstPassResult {
  results: StepResult[];
  skipped: SkippedStep[];
}

interface Step<Result = unknown> {
  analysis: Analysis;
  run(context: JobContext): Promise<Result>;
}

/** Of the work; each of the steps after it gets an equal share of the rest. */
const SCAN_SHARE = 0.8;
const STEPS = 8;

export async function firstPass(
  recording: Recording,
  { verdicts, reference, ageYears }: FirstPassInput,
  context: JobContext,
): Promise<FirstPassResult> {
  const events = [...verdicts.confirmed];
  // No scan depends on it, so it may be filled in between the scans and the steps that use it.
  const reading: Reading = { artefacts: artefactMapOf([], () => []), patterns: [] };
  const step = <A extends Analysis>(analysis: A, input: InputOf<A>): Step<ResultOf<A>> => ({
    analysis,
    run: (own) =>
      analysis.run({ recording, parameters: analysis.parameters.parse({}), input, reading }, own) as never,
  });
  const scanning = {
    artefacts: step(artefacts, undefined),
    spikes: step(spikes, {}),
    trends: step(trends, undefined),
    patterns: step(patterns, { events }),
    slowing: step(slowing, { events }),
    gpfa: step(gpfa, { events, marks: events.filter(({ label }) => isGpfaLabel(label)) }),
    alpha: step(alpha, { events, reference, ageYears }),
  };
  const mapBlocks = await scanTogether(
    recording,
    Object.values(scanning).map(({ run }) => run),
    stage(context, 0, SCAN_SHARE, 'Searching'),
  );

  const pass: FirstPassResult = { results: [], skipped: [] };
  const take = async <Result>({ analysis, run }: Step<Result>): Promise<Result | undefined> => {
    const { name, title, version } = analysis;
    const share = (1 - SCAN_SHARE) / STEPS;
    const from = SCAN_SHARE + share * (pass.results.length + pass.skipped.length);
    try {
      const result = await run(stage({ ...context, mapBlocks }, from, from + share, title));
      pass.results.push({ name, title, version, parameters: analysis.parameters.parse({}), result });
      return result;
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      pass.skipped.push({ name, title, reason: messageOf(error), isFault: !(error instanceof InputError) });
      return undefined;
    }
  };

  reading.artefacts = overruledArtefacts((await take(scanning.artefacts)) ?? reading.artefacts, events);
  reading.patterns = overruledPatterns((await take(scanning.patterns))?.events ?? [], verdicts);
  await take(scanning.trends);
  const found = await take(scanning.spikes);
  const proposed = found
    ? betweenPatterns(proposalsAt(found.searches[0], found.searches[0].threshold), found)
    : [];
  const sorted = proposed.length >= FEWEST_TO_SORT && take(sortingAside(recording, proposed, reading));
  const measureRest = async (): Promise<void> => {
    await take(scanning.gpfa);
    await take(scanning.slowing);
    await take(scanning.alpha);
  };
  await Promise.all([sorted, measureRest()]);
  // Stored in one order, whichever thread finished first.
  pass.results.sort((a, b) => Number(a.name === sort.name) - Number(b.name === sort.name));
  return pass;
}

function sortingAside(recording: Recording, spans: readonly Span[], reading: Reading): Step {
  const input = { events: spans.map(({ onset, duration }) => ({ onset, duration })) };
  return {
    analysis: sort,
    // The last task of a list stays on this thread; that of an iterator goes to a helper, if there is one.
    run: async ({ mapBlocks, seed }) =>
      (await Array.fromAsync(mapBlocks(sorting, recording, [{ input, reading, seed }].values())))[0],
  };
}
