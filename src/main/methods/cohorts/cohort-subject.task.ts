import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inlineContext } from '../../../core/analysis.ts';
import { COHORT_METHODS } from '../../../core/cohorts/cohort.ts';
import type { CohortAnalysis } from '../../../core/cohorts/method.ts';
import { ageInHeader } from '../../../core/eeg/age.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingSource } from '../../../core/eeg/recording.ts';
import { messageOf } from '../../../core/errors.ts';
import { refuseUncleaned } from '../../../core/scanner/uncleaned.ts';
import { decode, encode } from '../../../shared/codec.ts';
import { VERSION } from '../../../shared/product.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';
import { fingerprintOf } from '../../frame/files/fingerprint.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { marksOfFile } from './marks-beside.ts';

export interface BatchInput {
  source: RecordingSource;
  /** A study's marks. Without them, the file's own are used. */
  events?: EegEvent[];
  /** Without it, the file's header is asked. */
  ageYears?: number | null;
}

export interface BatchPlan {
  analysis: CohortAnalysis;
  parameters: Record<string, unknown>;
  /** Where each finished subject is kept, so that a batch can resume. */
  folder?: string;
}

export type SubjectOutcome =
  | { measure: unknown; fingerprint: string; ageYears: number | null; simulated: boolean; resumed: boolean }
  | { reason: string };

type Request = BatchInput & BatchPlan & { seed: number };

/**
 * Named for all that the measure depends on, so a changed file, mark or setting is measured again. The release counts
 * too, since a method's own version does not follow the readers and detectors that it rests on.
 */
function keptName(
  { source, analysis, parameters, seed }: Request,
  fingerprint: string,
  events: readonly EegEvent[],
): string {
  const { version, measuredWith } = COHORT_METHODS[analysis];
  const inputs = [
    VERSION,
    version,
    measuredWith.map((key) => parameters[key]),
    seed,
    fingerprint,
    source.corrections,
    events,
  ];
  return `${analysis}-${createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 32)}.cbor`;
}

function readKept(path: string): unknown {
  try {
    return decode(readFileSync(path));
  } catch {
    // Absent or damaged: either way the subject is measured now.
    return undefined;
  }
}

async function measureSubject(request: Request): Promise<SubjectOutcome & { keepAt?: string }> {
  const { source, analysis, parameters, folder, seed } = request;
  using recording = openRecording(source);
  const events = request.events ?? marksOfFile(recording);
  const facts = {
    fingerprint: fingerprintOf(source.path),
    ageYears: request.ageYears ?? ageInHeader(recording),
    simulated: recording.simulated,
  };
  const path = folder && join(folder, keptName(request, facts.fingerprint, events));
  const kept = path && readKept(path);
  if (kept) return { ...facts, measure: kept, resumed: true };
  await refuseUncleaned(recording, events);
  const measure = await COHORT_METHODS[analysis].measure(recording, events, parameters, inlineContext(seed));
  return { ...facts, measure, resumed: false, keepAt: path };
}

/** Measures one recording. Whatever goes wrong with it is its outcome; only a failure to keep it stops the batch. */
export default {
  name: 'cohort-subject',
  async run(request: Request): Promise<SubjectOutcome> {
    const outcome = await measureSubject(request).catch((error: unknown) => ({ reason: messageOf(error) }));
    if ('measure' in outcome && outcome.keepAt) writeAtomically(outcome.keepAt, encode(outcome.measure));
    return outcome;
  },
};
