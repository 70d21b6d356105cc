import type { Span } from '../../eeg/events.ts';
import { median } from '../../stats/descriptive.ts';
import { basisFunctions, BINS_PER_SCAN, orthogonalise, RESPONSE_SECONDS, SAMPLED_BIN } from '../basis.ts';

export interface RunTiming {
  scans: number;
  trSeconds: number;
}

/** One kind of event. `spans` has a list for each run, in seconds from that run's first volume. */
export interface Condition {
  name: string;
  spans: Span[][];
}

export interface ConditionColumns {
  /** For each run, a column for each basis function. */
  runs: Float64Array[][];
  /** What each of the three looks like for one event of the usual duration, every `stepSeconds` from its onset. */
  curves: Float64Array[];
  stepSeconds: number;
}

/** The events convolved with each basis function, made orthogonal again as SPM does after sampling. */
export function conditionColumns({ spans }: Condition, runs: readonly RunTiming[]): ConditionColumns {
  const durations = spans.flat().map((span) => span.duration);
  const instant = durations.every((duration) => duration === 0);
  const usual = { onset: 0, duration: median(durations) };
  const { trSeconds } = runs[0];
  const curveBins = Math.ceil(((RESPONSE_SECONDS + usual.duration) * BINS_PER_SCAN) / trSeconds);
  const pieces = [
    ...runs.map((run, index) =>
      convolved(spans[index], instant, run.trSeconds, run.scans, BINS_PER_SCAN, SAMPLED_BIN),
    ),
    convolved([usual], instant, trSeconds, curveBins, 1, 0),
  ];
  // All runs and the curves go through one orthogonalisation, so a coefficient means the same in each.
  const joined = [0, 1, 2].map((basis) => Float64Array.from(pieces.flatMap((piece) => [...piece[basis]])));
  orthogonalise(joined, joined[0].length - curveBins);
  let end = 0;
  const parts = pieces.map(([{ length }]) => {
    end += length;
    return joined.map((column) => column.slice(end - length, end));
  });
  return { runs: parts.slice(0, -1), curves: parts[runs.length], stepSeconds: trSeconds / BINS_PER_SCAN };
}

/** `count` samples of each convolution, `stepBins` apart from `firstBin`. */
function convolved(
  spans: readonly Span[],
  instant: boolean,
  trSeconds: number,
  count: number,
  stepBins: number,
  firstBin: number,
): Float64Array[] {
  const binSeconds = trSeconds / BINS_PER_SCAN;
  const basis = basisFunctions(binSeconds);
  const lead = basis[0].length;
  const stimulus = new Float64Array(lead + count * stepBins);
  for (const { onset, duration } of spans) {
    const start = lead + Math.round(onset / binSeconds);
    const last = Math.min(stimulus.length - 1, start + Math.round(duration / binSeconds));
    for (let bin = Math.max(0, start); bin <= last; bin++) stimulus[bin] += instant ? 1 / binSeconds : 1;
  }
  return basis.map((kernel) =>
    new Float64Array(count).map((_, sample) => {
      const bin = lead + firstBin + sample * stepBins;
      let total = 0;
      for (let lag = 0; lag < lead; lag++) total += kernel[lag] * stimulus[bin - lag];
      return total;
    }),
  );
}

/** The slow cosines that a high-pass filter takes out. */
export function driftColumns({ scans, trSeconds }: RunTiming, cutoffSeconds: number): Float64Array[] {
  const count = Math.min(scans - 1, Math.floor((2 * scans * trSeconds) / cutoffSeconds));
  return Array.from({ length: count }, (_, k) =>
    new Float64Array(scans).map((_value, scan) =>
      Math.cos((Math.PI * (2 * scan + 1) * (k + 1)) / (2 * scans)),
    ),
  );
}
