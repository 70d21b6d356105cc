/** Joins the scans of one segment's blocks into seizures and runs. */
import {
  byOnset,
  endOf,
  intersectSpans,
  LABELS,
  mergeSpans,
  type Span,
  subtractSpans,
  totalSeconds,
  touches,
} from '../eeg/events.ts';
import { joinedLevels } from './band-levels.ts';
import { BuildUp } from './build-up.ts';
import type { Derivation } from './chains.ts';
import type { PatternModels } from './evidence.ts';
import type { PatternOutline } from './pattern.ts';
import {
  cyclesOf,
  FEWEST_CYCLES,
  groupedTrains,
  isSteady,
  leadingTrains,
  type NamedTrain,
  namedTrains,
  runOf,
  shareOf,
} from './runs.ts';
import type { PatternScan } from './scan.ts';
import { buildUpsIn, type SeizureSpan, seizuresInRun, SHORTEST_SEIZURE_SECONDS } from './seizures.ts';

/** A seizure may flatten or hide under muscle for this long and still be one seizure. */
const SAME_SEIZURE_SECONDS = 15;
/** A seizure takes the look of the trains in it when they cover this share. */
const NAMED_SHARE = 0.6;
/** What a seizure leaves of a run is part of the seizure, unless it lasts longer than this. */
const LONGEST_FRINGE_SECONDS = 10;
/** The spectra place an edge to within this. */
const EDGE_SECONDS = 5;

export interface JoinRules {
  models: PatternModels;
  /** A build-up counts above these log odds. */
  seizureLogOdds: number;
}

function sharedSeconds(a: Span, b: Span): number {
  return Math.max(0, Math.min(endOf(a), endOf(b)) - Math.max(a.onset, b.onset));
}

function trainsWithin(trains: readonly NamedTrain[], span: Span): NamedTrain[] {
  return trains.filter((train) => sharedSeconds(train, span) > train.duration / 2);
}

function covers(trains: readonly NamedTrain[], span: Span): boolean {
  return totalSeconds(intersectSpans(trains, [span])) >= NAMED_SHARE * span.duration;
}

/** A build-up that is only the start of a steady run is no seizure; one of spike-and-wave is timed by its cycles. */
function checkedAgainstRuns(
  found: SeizureSpan,
  runs: readonly PatternOutline[],
  trains: readonly NamedTrain[],
): SeizureSpan[] {
  const spikeWave = runs.find(
    (run) =>
      run.morphology === 'spike-and-wave' &&
      sharedSeconds(run, found) >
        Math.min(NAMED_SHARE * found.duration, Math.max(found.duration - 2 * EDGE_SECONDS, run.duration / 2)),
  );
  if (spikeWave && spikeWave.duration < SHORTEST_SEIZURE_SECONDS) return [];
  const leading = leadingTrains(trainsWithin(trains, found));
  if (covers(leading, found) && isSteady(leading)) return [];
  return [spikeWave ? { ...found, onset: spikeWave.onset, duration: spikeWave.duration } : found];
}

function seizureOf(
  span: Span,
  parts: readonly SeizureSpan[],
  trains: readonly NamedTrain[],
  derivations: readonly Derivation[],
): PatternOutline {
  const leading = leadingTrains(trainsWithin(trains, span));
  return {
    ...span,
    label: LABELS.seizure,
    score: shareOf(Math.max(...parts.map(({ logOdds }) => logOdds))),
    ...(covers(leading, span)
      ? cyclesOf(leading, leading, derivations)
      : { morphology: 'rhythmic activity', discharges: [] }),
    criterion: parts.some(({ criterion }) => criterion === 'rate') ? 'rate' : 'evolution',
  };
}

/** Of runs that overlap, the longer keeps the time, unless they are on opposite sides. */
function withoutOverlap(runs: readonly PatternOutline[], seizures: readonly Span[]): PatternOutline[] {
  const kept: PatternOutline[] = [];
  for (const run of runs.toSorted((a, b) => b.duration * b.score - a.duration * a.score)) {
    const rivals = kept.filter((other) => {
      if (!touches(other, run)) return false;
      const sides = [other.cycles?.side, run.cycles?.side];
      return !(sides.includes('left') && sides.includes('right'));
    });
    for (const span of subtractSpans([run], [...seizures, ...rivals])) {
      const discharges = run.discharges.filter((time) => time >= span.onset && time <= endOf(span));
      if (discharges.length >= Math.min(FEWEST_CYCLES, run.discharges.length))
        kept.push({ ...run, ...span, discharges });
    }
  }
  return kept;
}

/** `scans` are those of the segment's blocks, in order. */
export function joinPatterns(
  scans: readonly PatternScan[],
  derivations: readonly Derivation[],
  segment: Span,
  { models, seizureLogOdds }: JoinRules,
): PatternOutline[] {
  const groups = groupedTrains(
    namedTrains(
      scans.flatMap(({ trains }) => trains),
      derivations,
      segment,
      models,
    ),
  );
  const runs = groups.map((members) => runOf(members, derivations));
  const trains = groups.flat();
  const buildUp = new BuildUp(joinedLevels(scans.map(({ levels }) => levels)), derivations);
  const parts = [
    ...groups.flatMap((members) => seizuresInRun(members, segment)),
    ...buildUpsIn(buildUp, models.seizure, seizureLogOdds).flatMap((found) =>
      checkedAgainstRuns({ ...found, onset: found.onset + segment.onset }, runs, trains),
    ),
  ];
  const cores = mergeSpans(parts, SAME_SEIZURE_SECONDS);
  const fringes = runs
    .filter((run) => cores.some((core) => touches(core, run)))
    .flatMap((run) => subtractSpans([run], cores))
    .filter(({ duration }) => duration <= LONGEST_FRINGE_SECONDS);
  const seizures = intersectSpans(mergeSpans([...cores, ...fringes], 1e-6), [segment]).map((span) =>
    seizureOf(
      span,
      parts.filter((part) => touches(part, span)),
      trains,
      derivations,
    ),
  );
  return [...seizures, ...withoutOverlap(runs, seizures)].sort(byOnset);
}
