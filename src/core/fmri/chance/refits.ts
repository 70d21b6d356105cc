/**
 * A test repeated with its events at other times. Only the tested columns change, so the noise model and the other
 * columns go into a few weights for each volume, and a refit is their product with the signal as it was recorded.
 */
import type { Span } from '../../eeg/events.ts';
import { dot, sum } from '../../stats/descriptive.ts';
import type { Random } from '../../stats/random.ts';
import { BASIS_NAMES } from '../basis.ts';
import type { DesignColumn } from '../model/confounds.ts';
import { driftColumns, joinedColumns, type RunTiming } from '../model/design.ts';
import type { Fit, FittedCondition } from '../model/fit.ts';
import {
  beforeWhitening,
  orthonormalBasis,
  partOutside,
  whiten,
  type Whitener,
  whitenerOf,
} from '../model/least-squares.ts';
import { correlationsByLag } from '../model/serial-correlation.ts';
import { shuffledEvents } from './shuffle.ts';

interface RunNoise extends RunTiming {
  firstScan: number;
  whitener: Whitener | null;
  /** Orthonormal and whitened: the drifts, the confounds and the conditions that are not tested. */
  others: Float64Array[];
  /** Of the tested conditions, with none for one that the run could not estimate. */
  spans: Span[][];
}

export interface Refit {
  /** Over all runs' volumes, three for each condition. The last gives the canonical response's own part. */
  weights: Float64Array[];
  /** The share of the true events' response that these times would explain as well. */
  likeness: number;
}

export function refitter(
  fit: Fit,
  timings: readonly RunTiming[],
  tested: readonly FittedCondition[],
  highPassSeconds: number,
): (random: Random) => Refit {
  const runs = timings.map((timing, run): RunNoise => {
    const { columns, lag1 } = fit.designs[run];
    const isOf = ({ name }: FittedCondition, column: DesignColumn): boolean =>
      column.group === name && BASIS_NAMES.includes(column.name);
    const whitener = whitenerOf(correlationsByLag(lag1), timing.scans);
    const others = [
      new Float64Array(timing.scans).fill(1),
      ...driftColumns(timing, highPassSeconds),
      ...columns.filter((column) => !tested.some((each) => isOf(each, column))).map(({ values }) => values),
    ];
    return {
      ...timing,
      firstScan: sum(timings.slice(0, run).map(({ scans }) => scans)),
      whitener,
      others: orthonormalBasis(others.map((column) => (whitener ? whiten(whitener, column) : column))),
      spans: tested.map((each) => (columns.some((column) => isOf(each, column)) ? each.spans[run] : [])),
    };
  });
  const columnsOf = (spans: Span[][][]): Float64Array[] =>
    tested
      .flatMap((_, condition) =>
        joinedColumns(
          spans.map((run) => run[condition]),
          runs,
        ).reverse(),
      )
      .map((column) => byRun(column, runs, testedPart));
  const [trueResponse] = orthonormalBasis([columnsOf(runs.map(({ spans }) => spans)).at(-1)!]);
  return (random) => {
    const basis = orthonormalBasis(
      columnsOf(runs.map(({ spans, scans, trSeconds }) => shuffledEvents(spans, scans * trSeconds, random))),
    );
    return {
      weights: basis.map((unit) =>
        byRun(unit, runs, (part, { whitener }) => (whitener ? beforeWhitening(whitener, part) : part)),
      ),
      likeness: sum(basis.map((unit) => dot(unit, trueResponse) ** 2)),
    };
  };
}

function byRun(
  column: Float64Array,
  runs: RunNoise[],
  change: (part: Float64Array, run: RunNoise) => Float64Array,
): Float64Array {
  const changed = new Float64Array(column.length);
  for (const run of runs)
    changed.set(change(column.slice(run.firstScan, run.firstScan + run.scans), run), run.firstScan);
  return changed;
}

/** What is left of a column once it is whitened and the other columns are taken out. */
function testedPart(column: Float64Array, { whitener, others }: RunNoise): Float64Array {
  return partOutside(others, whitener ? whiten(whitener, column) : column);
}
