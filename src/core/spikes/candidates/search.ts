/** The search without marks. */
import type { JobContext } from '../../analysis.ts';
import type { Block } from '../../eeg/blocks.ts';
import type { EegLayout } from '../../eeg/eeg-block.ts';
import type { Reading } from '../../eeg/reading.ts';
import type { Recording } from '../../eeg/recording.ts';
import { commonest, type Match, type Search } from '../search.ts';
import { countCurve } from '../threshold.ts';
import candidateBlock from './candidate-block.task.ts';
import { judged, type ScoredCandidate } from './judge.ts';
import { CANDIDATE_THRESHOLD, type CandidateModel } from './model.ts';
import { oneForEachCycle } from './parts.ts';
import type { Candidate } from './scan.ts';
import { type Decisions, taught } from './taught.ts';

/** Fewer can be isolated waves that fell into step by chance. */
const FEWEST_BEATS_TO_MENTION = 20;
/** The fewest channels of the recordings that the model was fitted to. */
const FEWEST_FITTED = 14;

/** Each candidate judged by itself, in time order. */
export async function scanCandidates(
  recording: Recording,
  request: { layout: EegLayout; blocks: readonly Block[]; model: CandidateModel },
  context: JobContext,
): Promise<Candidate[]> {
  const { layout, blocks, model } = request;
  const inputs = blocks.map((block) => ({ layout, block, model }));
  const parts: Candidate[][] = [];
  for await (const part of context.mapBlocks(candidateBlock, recording, inputs)) {
    context.progress(parts.push(part) / blocks.length);
  }
  return parts.flat();
}

export interface CandidateSetting {
  /** Of the layout's channels. */
  names: readonly string[];
  reading: Reading;
  model: CandidateModel;
  decisions: Decisions;
}

/** Joins the candidates of all blocks into a search. */
export function candidateSearch(
  candidates: readonly Candidate[],
  { names, reading, model, decisions }: CandidateSetting,
  label: string,
): { search: Omit<Search, 'stack'>; warnings: string[] } {
  const { kept, heartbeats } = judged(candidates, reading, names, model);
  const discharges = oneForEachCycle(taught(kept, decisions), reading.patterns, names);
  const matches = discharges.map(({ onset, score, channel, doubt }): Match => ({
    onset,
    score,
    marked: false,
    electrode: names[channel],
    doubt,
  }));
  const proposed = matches.filter(({ score }) => score >= CANDIDATE_THRESHOLD);
  const search = {
    label,
    kind: 'candidates',
    template: null,
    targetElectrode: commonest(proposed.map(({ electrode }) => electrode))[0]?.name ?? null,
    threshold: CANDIDATE_THRESHOLD,
    thresholdRule: 'default',
    matches: matches.filter(({ score }) => score > 0),
    curve: countCurve(matches, 2 * CANDIDATE_THRESHOLD),
  } as const;
  return { search, warnings: [...heartbeatWarnings(heartbeats, names), ...montageWarnings(names)] };
}

function heartbeatWarnings(heartbeats: readonly ScoredCandidate[], names: readonly string[]): string[] {
  const clear = heartbeats.filter(({ score }) => score >= CANDIDATE_THRESHOLD);
  if (clear.length < FEWEST_BEATS_TO_MENTION) return [];
  const [{ name }] = commonest(clear.map(({ channel }) => names[channel]));
  return [
    `Left out ${clear.length} sharp waves, mostly at ${name}, that recur like a heartbeat. There is no ECG to confirm it; if they are periodic discharges, mark one and search for others like it.`,
  ];
}

function montageWarnings({ length }: readonly string[]): string[] {
  if (length >= FEWEST_FITTED) return [];
  return [
    `Candidates are judged by their field, which takes ${FEWEST_FITTED} channels, and this EEG has ${length}. Expect more to be missed; marking a discharge and searching for others like it works with any number.`,
  ];
}
