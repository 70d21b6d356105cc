/** Possible seizures, and rhythmic or periodic runs in the terms of the ACNS (Hirsch et al. 2021). */
import { z } from 'zod';
import { defineAnalysis, type JobContext } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { type EegEvent, type Span, totalSeconds } from '../eeg/events.ts';
import { outsideMarks } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';

import { InputError } from '../errors.ts';
import { CHAIN_RATE_HZ, chainsOf, type Chains } from './chains.ts';
import { joinPatterns } from './join.ts';
import { located } from './locate.ts';
import { NO_SEIZURE_CAUTION, type Pattern } from './pattern.ts';
import patternBlock, { PURPOSE } from './pattern-block.task.ts';
import type { PatternScan } from './scan.ts';
import { PATTERN_MODELS } from './weights.ts';

export interface PatternsResult {
  events: Pattern[];
  searchedSeconds: number;
  /** The bipolar derivations that were searched. */
  derivations: string[];
  warnings: string[];
  caution: string;
}

const BLOCK_SECONDS = 600;
const MARGIN_SECONDS = 15;
/** Six cycles of the fastest patterns, with room to compare them. */
const SHORTEST_SECONDS = 4;
/** Below this there is no background for a rhythm to build up from. */
const SHORT_SECONDS = 30;
const FULL_DERIVATIONS = 12;
export const SEIZURE_LOG_ODDS = { low: 0.5, usual: 0, high: -1 };

const parameters = z.object({
  sensitivity: z.enum(['low', 'usual', 'high']).default('usual').meta({
    title: 'Sensitivity to seizures',
    description: 'With "high", fainter seizures are proposed, and more that are none.',
  }),
});

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** Annotations and marks, for the sleep and the artefacts among them. */
  input: { events: readonly EegEvent[] };
}

/** The scans of each segment that is long enough to search. */
export async function scanPatterns(
  recording: Recording,
  context: JobContext,
): Promise<{ chains: Chains; parts: { segment: Span; scans: PatternScan[] }[] }> {
  const chains = chainsOf(recording, PURPOSE);
  const segments = recording.segments.filter(({ duration }) => duration >= SHORTEST_SECONDS);
  if (segments.length === 0) {
    const longest = recording.segments.reduce((most, { duration }) => Math.max(most, duration), 0);
    throw new InputError(
      `${PURPOSE} needs at least ${SHORTEST_SECONDS} s of unbroken EEG, and this recording has ${longest.toFixed(1)} s.`,
    );
  }
  const parts = segments.map((segment) => ({ segment, scans: [] as PatternScan[] }));
  const blocks = parts.flatMap((part) =>
    blocksOf([part.segment], CHAIN_RATE_HZ, BLOCK_SECONDS, MARGIN_SECONDS).map((block) => ({ part, block })),
  );
  let done = 0;
  for await (const scan of context.mapBlocks(
    patternBlock,
    recording,
    blocks.map(({ block }) => block),
  )) {
    blocks[done++].part.scans.push(scan);
    context.progress(done / blocks.length, PURPOSE);
  }
  return { chains, parts };
}

async function run(
  { recording, parameters: settings, input }: Request,
  context: JobContext,
): Promise<PatternsResult> {
  const { chains, parts } = await scanPatterns(recording, context);
  const { derivations } = chains;
  const rules = { models: PATTERN_MODELS, seizureLogOdds: SEIZURE_LOG_ODDS[settings.sensitivity] };
  const found = parts.flatMap(({ scans, segment }) =>
    joinPatterns(scans, derivations, segment, rules).map((outline) => located(outline, chains, segment)),
  );
  const events = outsideMarks(found, input.events);
  const warnings = [
    !chains.ecg &&
      events.some(({ morphology }) => morphology === 'periodic discharges') &&
      'There is no ECG to compare with, so periodic discharges may be the artefact of the heartbeat or pulse.',
    parts.every(({ segment }) => segment.duration < SHORT_SECONDS) &&
      `With under ${SHORT_SECONDS} s of unbroken EEG there is little background to compare with, so a seizure may be named only as a run, or missed.`,
    derivations.length < FULL_DERIVATIONS &&
      `Only ${derivations.length} of the 18 bipolar derivations could be formed. What lies under the missing electrodes is not seen.`,
  ].filter((warning) => warning !== false);
  return {
    events,
    searchedSeconds: totalSeconds(parts.map(({ segment }) => segment)),
    derivations: derivations.map(({ electrodes }) => electrodes.join('-')),
    warnings,
    caution: NO_SEIZURE_CAUTION,
  };
}

export default defineAnalysis({ name: 'patterns', title: 'Seizures and runs', version: 1, parameters, run });
