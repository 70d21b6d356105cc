import type { JobContext } from '../analysis.ts';
import { artefactsOf, marksOf, type ReadingRequest } from '../artefacts/find-artefacts.ts';
import { overruledPatterns, type Reading } from '../eeg/reading.ts';

/** The reading that came with a request, or else one worked out now. */
export async function readingOf(request: ReadingRequest, context: JobContext): Promise<Reading> {
  if (request.reading) return request.reading;
  const artefacts = await artefactsOf(request, context);
  return { artefacts, patterns: overruledPatterns([], { confirmed: marksOf(request) }) };
}
