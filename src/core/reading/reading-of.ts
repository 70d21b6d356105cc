/** Puts a recording's reading together, from stored results or afresh. */
import { type Analysis, type JobContext, type ResultOf, stage } from '../analysis.ts';
import artefactsAnalysis from '../artefacts/artefacts.analysis.ts';
import { marksOf, type ReadingRequest } from '../artefacts/find-artefacts.ts';
import type { EegEvent } from '../eeg/events.ts';
import { overruledArtefacts, overruledPatterns, type Reading, type Verdicts } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import patternsAnalysis from '../patterns/patterns.analysis.ts';

/** Gives the result of an analysis on its defaults and without marks, which are applied afterwards. */
export type ResultSource = <A extends Analysis>(analysis: A) => Promise<ResultOf<A>>;

/** The share of the work that goes to the artefact map. */
const ARTEFACTS_SHARE = 0.35;

export async function assembleReading(
  resultOf: ResultSource,
  verdicts: Verdicts,
  extent: NonNullable<Analysis['reads']> = 'patterns',
): Promise<Reading> {
  const artefacts = overruledArtefacts(await resultOf(artefactsAnalysis), verdicts.confirmed);
  const found = extent === 'patterns' ? await foundPatterns(resultOf) : [];
  return { artefacts, patterns: overruledPatterns(found, verdicts) };
}

/** None where the recording has too few electrodes, or is too short, to look for them. */
async function foundPatterns(resultOf: ResultSource): Promise<EegEvent[]> {
  try {
    return (await resultOf(patternsAnalysis)).events;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Works every result out now. */
export function freshResults(recording: Recording, context: JobContext): ResultSource {
  return (analysis) =>
    analysis.run(
      { recording, parameters: analysis.parameters.parse({}), input: { events: [] } },
      analysis.name === artefactsAnalysis.name
        ? stage(context, 0, ARTEFACTS_SHARE)
        : stage(context, ARTEFACTS_SHARE, 1),
    ) as never;
}

/** The reading that came with a request, or else one worked out now. */
export async function readingOf(request: ReadingRequest, context: JobContext): Promise<Reading> {
  return (
    request.reading ??
    assembleReading(freshResults(request.recording, context), { confirmed: marksOf(request) })
  );
}

/** Its seizures and runs alone, for a published method that has its own rules for artefact. */
export async function patternsOf(request: ReadingRequest, context: JobContext): Promise<EegEvent[]> {
  if (request.reading) return request.reading.patterns;
  const found = await foundPatterns(freshResults(request.recording, context));
  return overruledPatterns(found, { confirmed: marksOf(request) });
}
