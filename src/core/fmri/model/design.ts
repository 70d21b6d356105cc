import type { Span } from '../../eeg/events.ts';
import { median, sum } from '../../stats/descriptive.ts';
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
  const usual = { onset: 0, duration: median(spans.flat().map((span) => span.duration)) };
  const { trSeconds } = runs[0];
  const curveBins = Math.ceil(((RESPONSE_SECONDS + usual.duration) * BINS_PER_SCAN) / trSeconds);
  const pieces = [
    ...convolvedRuns(spans, runs),
    convolved([usual], areInstants(spans), trSeconds, curveBins, 1, 0),
  ];
  // All runs and the curves go through one orthogonalisation, so a coefficient means the same in each.
  const joined = endToEnd(pieces);
  orthogonalise(joined, joined[0].length - curveBins);
  let end = 0;
  const parts = pieces.map(([{ length }]) => {
    end += length;
    return joined.map((column) => column.slice(end - length, end));
  });
  return { runs: parts.slice(0, -1), curves: parts[runs.length], stepSeconds: trSeconds / BINS_PER_SCAN };
}

/** The same three columns with the runs laid end to end. */
export function joinedColumns(spans: readonly Span[][], runs: readonly RunTiming[]): Float64Array[] {
  return orthogonalise(endToEnd(convolvedRuns(spans, runs)));
}

function areInstants(spans: readonly Span[][]): boolean {
  return spans.every((run) => run.every(({ duration }) => duration === 0));
}

function convolvedRuns(spans: readonly Span[][], runs: readonly RunTiming[]): Float64Array[][] {
  const instant = areInstants(spans);
  return runs.map(({ trSeconds, scans }, run) =>
    convolved(spans[run], instant, trSeconds, scans, BINS_PER_SCAN, SAMPLED_BIN),
  );
}

function endToEnd(pieces: Float64Array[][]): Float64Array[] {
  return pieces[0].map((_, basis) => {
    const joined = new Float64Array(sum(pieces.map(([{ length }]) => length)));
    let end = 0;
    for (const piece of pieces) {
      joined.set(piece[basis], end);
      end += piece[basis].length;
    }
    return joined;
  });
}

const runningSumsByBin = new Map<number, Float64Array[]>();

/** Entry n is the sum of a basis function's first n bins, so an event of any length costs two look-ups a sample. */
function runningSums(binSeconds: number): Float64Array[] {
  if (!runningSumsByBin.has(binSeconds)) {
    const sums = basisFunctions(binSeconds).map((kernel) => {
      const running = new Float64Array(kernel.length + 1);
      kernel.forEach((value, bin) => (running[bin + 1] = running[bin] + value));
      return running;
    });
    runningSumsByBin.set(binSeconds, sums);
  }
  return runningSumsByBin.get(binSeconds)!;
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
  const height = instant ? 1 / binSeconds : 1;
  return runningSums(binSeconds).map((sums) => {
    const reach = sums.length - 1;
    const column = new Float64Array(count);
    for (const { onset, duration } of spans) {
      const start = Math.round(onset / binSeconds) - firstBin;
      const last = start + Math.round(duration / binSeconds);
      const end = Math.min(count, (last + reach) / stepBins);
      for (let sample = Math.max(0, Math.ceil(start / stepBins)); sample < end; sample++) {
        const bin = sample * stepBins;
        column[sample] += height * (sums[Math.min(reach, bin - start + 1)] - sums[Math.max(0, bin - last)]);
      }
    }
    return column;
  });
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
