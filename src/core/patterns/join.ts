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
import { median } from '../stats/descriptive.ts';
import { joinedLevels } from './band-levels.ts';
import { BuildUp } from './build-up.ts';
import type { Derivation } from './chains.ts';
import type { PatternModels } from './evidence.ts';
import { electrodesOf, sideOf } from './field.ts';
import type { Pattern } from './pattern.ts';
import {
  cycleTimes,
  frequencyOf,
  groupedTrains,
  leadingTrains,
  meanField,
  type NamedTrain,
  namedTrains,
  runOf,
  shareOf,
  SIDE_RATIO,
} from './runs.ts';
import type { PatternScan } from './scan.ts';
import { buildUpsIn, type SeizureSpan, seizuresInRun } from './seizures.ts';
import { largest } from './signals.ts';

/** A seizure may flatten or hide under muscle for this long and still be one seizure. */
const SAME_SEIZURE_SECONDS = 15;
/** The first electrodes and frequency are those of these first windows. */
const FIRST_WINDOWS = 5;
/** A seizure takes the look of the trains in it when they cover this share. */
const NAMED_SHARE = 0.5;
/** What a seizure leaves of a run is part of the seizure, unless it lasts longer than this. */
const LONGEST_FRINGE_SECONDS = 10;

export interface JoinRules {
  models: PatternModels;
  /** A build-up counts above these log odds. */
  seizureLogOdds: number;
}

function sharedSeconds(a: Span, b: Span): number {
  return Math.max(0, Math.min(endOf(a), endOf(b)) - Math.max(a.onset, b.onset));
}

/** The frequency and the sizes by derivation of what has risen over the background. */
function risenIn(buildUp: BuildUp, onset: number, from: number, to: number): { sizes: number[]; hz: number } {
  const { delta, theta } = buildUp.backgroundAt(onset);
  const powers = buildUp.powersOver(from, to);
  // A tenth of the power is kept, so that a seizure with no background before it still has a field.
  const sizes = powers.map((power, row) =>
    Math.sqrt(Math.max(10 ** power - 10 ** Math.max(delta[row], theta[row]), 10 ** (power - 1))),
  );
  const rhythms = powers.map(
    (_, row) => sizes[row] * buildUp.quantileOf('peakPercent', row, from, to, 0.5) ** 2,
  );
  const tenths = largest(rhythms, 3).map((row) => buildUp.quantileOf('tenthsHz', row, from, to, 0.5));
  return { sizes, hz: median(tenths) / 10 };
}

function seizureOf(
  span: Span,
  parts: readonly SeizureSpan[],
  trains: readonly NamedTrain[],
  buildUp: BuildUp,
  segment: Span,
  derivations: readonly Derivation[],
): Pattern {
  const inside = trains.filter((train) => sharedSeconds(train, span) > train.duration / 2);
  const leading = leadingTrains(inside);
  const isNamed = totalSeconds(mergeSpans(leading)) >= NAMED_SHARE * span.duration;
  const from = Math.min(Math.round(span.onset - segment.onset), buildUp.count - 1);
  const whole = isNamed
    ? { sizes: meanField(leading), hz: frequencyOf(leading) }
    : risenIn(buildUp, from, from, from + Math.floor(span.duration) - 1);
  const opening = leading.filter(({ onset }) => onset < span.onset + 2);
  const first =
    opening.length > 0
      ? { sizes: meanField(opening), hz: frequencyOf(opening) }
      : risenIn(buildUp, from, from, from + FIRST_WINDOWS);
  const [side, firstSide] = [whole, first].map(({ sizes }) => sideOf(sizes, derivations, SIDE_RATIO));
  return {
    ...span,
    label: LABELS.seizure,
    score: shareOf(Math.max(...parts.map(({ logOdds }) => logOdds))),
    channels: electrodesOf(whole.sizes, derivations, side),
    frequencyHz: whole.hz,
    // A seizure that starts on one side and then spreads keeps that side.
    side: side === 'generalised' && !isNamed ? firstSide : side,
    morphology: isNamed ? leading[0].morphology : 'rhythmic activity',
    discharges: cycleTimes(
      inside.filter(({ kind }) => kind === 'discharges'),
      whole.hz,
    ),
    criterion: parts.some(({ criterion }) => criterion === 'rate') ? 'rate' : 'evolution',
    firstChannels: electrodesOf(first.sizes, derivations, firstSide),
    firstFrequencyHz: first.hz,
  };
}

/** Of runs that overlap, the longer keeps the time, unless they are on opposite sides. */
function withoutOverlap(runs: readonly Pattern[], seizures: readonly Span[]): Pattern[] {
  const kept: Pattern[] = [];
  for (const run of runs.toSorted((a, b) => b.duration * b.score - a.duration * a.score)) {
    const rivals = kept.filter(
      (other) =>
        touches(other, run) && (other.side === run.side || [other.side, run.side].includes('generalised')),
    );
    for (const span of subtractSpans([run], [...seizures, ...rivals])) {
      const discharges = run.discharges.filter((time) => time >= span.onset && time <= endOf(span));
      if (span.duration > run.duration - 1e-6 || discharges.length >= 6)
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
): Pattern[] {
  const groups = groupedTrains(
    namedTrains(
      scans.flatMap(({ trains }) => trains),
      derivations,
      segment,
      models,
    ),
  );
  const runs = groups.map((members) => runOf(members, derivations));
  const buildUp = new BuildUp(joinedLevels(scans.map(({ levels }) => levels)), derivations);
  const spikeWaves = runs.filter(({ morphology }) => morphology === 'spike-and-wave');
  const parts = [
    ...groups.flatMap((members) => seizuresInRun(members, segment)),
    ...buildUpsIn(buildUp, models.seizure, seizureLogOdds).flatMap((part) => {
      const found = { ...part, onset: part.onset + segment.onset };
      // Spike-and-wave starts and stops at once, and its cycles time that better than the spectra do.
      const run = spikeWaves.find(
        (one) => sharedSeconds(one, found) > Math.max(found.duration / 2, found.duration - 8),
      );
      if (!run) return found;
      return run.duration < 10 ? [] : { ...found, onset: run.onset, duration: run.duration };
    }),
  ];
  const cores = mergeSpans(parts, SAME_SEIZURE_SECONDS);
  const fringes = runs
    .filter((run) => cores.some((core) => touches(core, run)))
    .flatMap((run) => subtractSpans([run], cores))
    .filter(({ duration }) => duration <= LONGEST_FRINGE_SECONDS);
  const trains = groups.flat();
  const seizures = intersectSpans(mergeSpans([...cores, ...fringes], 1e-6), [segment]).map((span) =>
    seizureOf(
      span,
      parts.filter((part) => touches(part, span)),
      trains,
      buildUp,
      segment,
      derivations,
    ),
  );
  return [...seizures, ...withoutOverlap(runs, seizures)].sort(byOnset);
}
