/** For a host that keeps no reading: an analysis and the reading that it needs, from one pass over the file. */
import { type JobContext, stage } from '../analysis.ts';
import artefacts from '../artefacts/artefacts.analysis.ts';
import type { ReadingRequest } from '../artefacts/find-artefacts.ts';
import { artefactMapOf } from '../eeg/artefact-map.ts';
import type { Reading } from '../eeg/reading.ts';
import patterns from '../patterns/patterns.analysis.ts';
import { freshResults, readingOf } from '../reading/reading-of.ts';
import { scanTogether } from './scan-together.ts';

const SCAN_SHARE = 0.95;

/** `run` is called twice, the first time only as far as its scan, which must not depend on the reading. */
export async function withReading<Result>(
  request: ReadingRequest,
  run: (reading: Reading, context: JobContext) => Promise<Result>,
  context: JobContext,
): Promise<Result> {
  const { recording } = request;
  const mapBlocks = await scanTogether(
    recording,
    [
      (own) => freshResults(recording, own)(artefacts),
      (own) => run({ artefacts: artefactMapOf([], () => []), patterns: [] }, own),
      (own) => freshResults(recording, own)(patterns),
    ],
    stage(context, 0, SCAN_SHARE, 'Searching'),
  );
  const reading = await readingOf(request, { ...context, mapBlocks, progress() {} });
  return run(reading, stage({ ...context, mapBlocks }, SCAN_SHARE, 1));
}
