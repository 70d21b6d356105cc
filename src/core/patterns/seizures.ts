/** Possible seizures: discharges that are fast or that evolve, and rhythms that build up out of the background. */
import { endOf, mergeSpans, type Span, touches } from '../eeg/events.ts';
import { mean, median } from '../stats/descriptive.ts';
import { type BackgroundLevels, type BuildUp, type BuildUpTraits, STRETCH_WINDOWS } from './build-up.ts';
import { type LogisticModel, logOdds } from './evidence.ts';
import type { NamedTrain } from './runs.ts';

/** The ACNS's criteria: 10 s of discharges above 2.5 Hz, or of two changes of 0.5 Hz in one direction. */
export const SHORTEST_SEIZURE_SECONDS = 10;
const ACNS = { seconds: SHORTEST_SEIZURE_SECONDS, rateHz: 2.5, stepHz: 0.5 };
/** The cycles at the edges of a clip cannot be compared, which costs a run up to this much. */
const EDGE_SECONDS = 1;
/** A train's frequency is trusted from this regularity; a greater jump is a doubled or halved count. */
const TRUSTED = { regularity: 0.75, mostJump: 1.6 };
/** Slower changes are the waxing and waning of a lasting pattern. */
const EVOLUTION_SECONDS = 60;

/** Stretches are judged this many seconds apart, and a background serves for this many. */
const STEP = 2;
const BACKGROUND_STEP = 20;
/** Evidence is averaged over this many stretches. */
const SUSTAINED = 3;
/** A seizure goes on, against the background that preceded it, until its log odds stay below this for so long. */
const ENDING = { logOdds: -2, seconds: 6, longestSeconds: 600 };
/** Its edges are where the leading derivations fall to twice the background's power or a share of their rise, or slow artefact takes over. */
const EDGE = { decades: 0.35, share: 0.3, mostSlowness: 0.3, windows: 3, reachSeconds: 30, pauseSeconds: 2 };
const NO_RISE_LOG_ODDS = -8;

export interface SeizureSpan extends Span {
  criterion: 'rate' | 'evolution';
  logOdds: number;
}

function spansOf(
  trains: readonly NamedTrain[],
  criterion: SeizureSpan['criterion'],
  least: number,
): SeizureSpan[] {
  return mergeSpans(trains, 1)
    .filter(({ duration }) => duration >= least)
    .map((span) => ({
      ...span,
      criterion,
      logOdds: median(trains.filter((train) => touches(train, span)).map((train) => train.logOdds)),
    }));
}

/** The trains from `first` that take the frequency two steps one way, without turning back. */
function evolvingFrom(trains: readonly NamedTrain[], first: number): NamedTrain[] {
  const start = trains[first];
  let [level, steps] = [start.frequencyHz, 0];
  for (let at = first + 1; at < trains.length && trains[at].onset < start.onset + EVOLUTION_SECONDS; at++) {
    const [before, { frequencyHz, onset }] = [trains[at - 1], trains[at]];
    const jump = Math.max(frequencyHz / before.frequencyHz, before.frequencyHz / frequencyHz);
    if (onset > endOf(before) || jump > TRUSTED.mostJump) break;
    if (Math.abs(frequencyHz - level) < ACNS.stepHz) continue;
    const direction = Math.sign(frequencyHz - level);
    if (steps === direction) return trains.slice(first, at + 1);
    if (steps !== 0) break;
    [level, steps] = [frequencyHz, direction];
  }
  return [];
}

/** The parts of one run that meet the ACNS's criteria. */
export function seizuresInRun(members: readonly NamedTrain[], segment: Span): SeizureSpan[] {
  const trusted = members.filter((train) => train.regularity >= TRUSTED.regularity && train.logOdds > 0);
  const fast = trusted.filter(({ kind, frequencyHz }) => kind === 'discharges' && frequencyHz > ACNS.rateHz);
  const evolving = [...Map.groupBy(trusted, ({ kind }) => kind).values()].flatMap((same) =>
    same.flatMap((_, first) => evolvingFrom(same, first)),
  );
  const least =
    segment.duration < ACNS.seconds + EDGE_SECONDS && segment.duration >= ACNS.seconds
      ? ACNS.seconds - EDGE_SECONDS
      : ACNS.seconds;
  return [...spansOf(fast, 'rate', least), ...spansOf([...new Set(evolving)], 'evolution', least)];
}

/** Every stretch that is judged, by its first window. */
export function* stretchesOf(
  buildUp: BuildUp,
): Generator<{ window: number; background: BackgroundLevels; traits: BuildUpTraits | null }> {
  let background: BackgroundLevels | undefined;
  for (let window = 0; window + STRETCH_WINDOWS <= buildUp.count; window += STEP) {
    if (!background || window % BACKGROUND_STEP === 0) background = buildUp.backgroundAt(window);
    yield { window, background, traits: buildUp.traitsAt(window, background) };
  }
}

/** The last window, going by `direction` from `from`, in which the leading derivations still stand out. */
function edgeFrom(buildUp: BuildUp, background: BackgroundLevels, from: number, direction: 1 | -1): number {
  const half = STRETCH_WINDOWS >> 1;
  const full = buildUp.risesOver(background, from - half, from + half + 1);
  const leading = buildUp.leadingRows(full);
  const least = Math.max(EDGE.decades, EDGE.share * mean(leading.map((row) => full[row])));
  const standsOut = (window: number): boolean => {
    const [start, end] = [Math.max(0, window - 1), window - 1 + EDGE.windows];
    const rises = buildUp.risesOver(background, start, end);
    return (
      mean(leading.map((row) => rises[row])) > least &&
      (direction > 0 || mean(leading.map((row) => buildUp.slownessOf(row, start, end))) < EDGE.mostSlowness)
    );
  };
  let edge = from;
  for (let window = from; window >= 0 && window < buildUp.count; window += direction) {
    if (Math.abs(window - edge) > EDGE.pauseSeconds || Math.abs(window - from) > EDGE.reachSeconds) break;
    if (standsOut(window)) edge = window;
  }
  return edge;
}

/** Times count from the first window. */
export function buildUpsIn(buildUp: BuildUp, model: LogisticModel, leastLogOdds: number): SeizureSpan[] {
  const oddsOf = (traits: BuildUpTraits | null): number =>
    traits ? Math.max(NO_RISE_LOG_ODDS, logOdds(model, traits)) : NO_RISE_LOG_ODDS;
  const needed = Math.min(SUSTAINED, Math.floor((buildUp.count - STRETCH_WINDOWS) / STEP) + 1);
  const found: SeizureSpan[] = [];
  let [recent, resume] = [[] as number[], 0];
  for (const { window, background, traits } of stretchesOf(buildUp)) {
    recent = window < resume ? [] : [...recent, oddsOf(traits)].slice(-needed);
    if (recent.length < needed || mean(recent) <= leastLogOdds) continue;
    const first = window - STEP * (needed - 1 - recent.findIndex((odds) => odds > leastLogOdds));
    let [last, most] = [first, mean(recent)];
    const limit = Math.min(buildUp.count - STRETCH_WINDOWS, first + ENDING.longestSeconds);
    for (let at = first; at <= Math.min(limit, last + ENDING.seconds); at += STEP) {
      const odds = oddsOf(buildUp.traitsAt(at, background));
      if (odds > leastLogOdds + ENDING.logOdds) last = at;
      most = Math.max(most, odds);
    }
    const half = STRETCH_WINDOWS >> 1;
    const onset = edgeFrom(buildUp, background, first + half, -1);
    const end = Math.max(onset + ACNS.seconds, edgeFrom(buildUp, background, last + half, 1) + 2);
    found.push({ onset, duration: end - onset, criterion: 'evolution', logOdds: most });
    resume = end;
  }
  return found;
}
