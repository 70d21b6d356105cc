/** Fits the model of candidates to measured lessons. */
import { artefactsIn } from '../../../src/core/artefacts/scan.ts';
import { EegBlock, eegLayoutOf } from '../../../src/core/eeg/eeg-block.ts';
import { appearanceOf } from '../../../src/core/spikes/candidates/appearance.ts';
import { CONTEXT_TRAITS, contextTraits } from '../../../src/core/spikes/candidates/context.ts';
import { familiesOf } from '../../../src/core/spikes/candidates/families.ts';
import { headOf } from '../../../src/core/spikes/candidates/head.ts';
import type { CandidateModel } from '../../../src/core/spikes/candidates/model.ts';
import { logOdds, type Network } from '../../../src/core/spikes/candidates/network.ts';
import {
  type Candidate,
  isSteadyAndNarrow,
  largestChannel,
  likeliestOf,
  measuredWaves,
} from '../../../src/core/spikes/candidates/scan.ts';
import { tracesOf } from '../../../src/core/spikes/candidates/traces.ts';
import { argMax, mean, quantile, sum } from '../../../src/core/stats/descriptive.ts';
import { type Example, fitNetwork } from './fit-network.ts';
import type { Lesson } from './lessons.ts';

/**
 * What each kind of lesson weighs in a route. Its threshold lets `FALSE_A_MINUTE` through in the people of the
 * fit, and is then raised by `margin`, which was chosen on the folds left out.
 */
const ROUTES = [
  {
    shares: { lone: 0.65, sparse: 0.35 },
    units: 28,
    buried: 0.04,
    penalty: 1e-3,
    steps: 6000,
    hasCompany: false,
    margin: 1.6,
  },
  {
    shares: { patient: 0.55, dense: 0.45 },
    units: 10,
    buried: 0.02,
    penalty: 2e-3,
    steps: 900,
    hasCompany: true,
    margin: 2.2,
  },
  { shares: { runs: 1 }, units: 4, penalty: 3e-3, steps: 500, hasCompany: true, margin: 1.5 },
];
const FALSE_A_MINUTE = 0.03;
/** A wave's own log odds are 0 where this many a minute reach them. */
const CLEAR_A_MINUTE = 0.7;
const ROUGH_FIT = { units: 4, penalty: 1e-3, steps: 200 };
const CONTEXT_FIT = { units: 0, penalty: 3e-3, steps: 250 };
/** All backgrounds weigh this many times all discharges. */
const BACKGROUNDS_WEIGHT = 4;
/** A false candidate in clean EEG is the least forgivable, so it weighs more. */
const HEALTHY_WEIGHT = 5;
/** The threshold lies far out, so this share of the backgrounds' waves, those most like a discharge, get most of the weight. */
const HARDEST = { share: 0.1, weight: 0.75 };
const COMPANY = ['look-alikes nearby', 'likely look-alikes nearby', 'lead of the look-alikes'];
/** Blinks come in crowds, and the lessons have few that are as brisk as some people's. */
const MOST_FOR_BLINKS = -6;
const MOST_FOR_A_FAMILY = 2.5;
/** A wave this near to a discharge's time is a part of it. */
const SAME_DISCHARGE_SECONDS = 0.15;

export type MeasuredLesson = ReturnType<typeof measured>;

export function measured({ recording, ...lesson }: Lesson) {
  const { layout } = eegLayoutOf(recording);
  const end = Math.floor(recording.durationSeconds * layout.rateHz);
  const eeg = new EegBlock(recording, layout, { start: 0, end, readStart: 0, readEnd: end });
  const traces = tracesOf(eeg, headOf(layout.names));
  const waves = measuredWaves(traces, eeg.span).map(({ wave, onset, traits }) => ({
    onset,
    traits,
    isInRun: wave.overRun > 0,
    mayBeHeartbeat: lesson.onsets.length === 0 && isSteadyAndNarrow(traces, wave, onset),
    channel: largestChannel(traces, wave),
    appearance: appearanceOf(traces, wave, onset),
  }));
  return {
    ...lesson,
    waves,
    names: layout.names,
    artefacts: artefactsIn(eeg),
    minutes: recording.durationSeconds / 60,
  };
}

/** The slow clips are often sharply contoured, so they teach but set no threshold. */
function controlsOf(lessons: readonly MeasuredLesson[]) {
  const controls = lessons.filter(({ kind, name }) => kind === 'background' && !name.startsWith('epilepsy'));
  return { controls, minutes: sum(controls.map((lesson) => lesson.minutes)) };
}

/** Each route's judge of a wave by itself. */
export function fitWaves(lessons: readonly MeasuredLesson[]) {
  const { controls, minutes } = controlsOf(lessons);
  let typical: number[] | undefined;
  const networks = ROUTES.map(({ shares, ...settings }) => {
    const examples = examplesOf(lessons, ({ waves }) => waves, shares);
    let network = fitNetwork(examples, ROUGH_FIT);
    network = fitNetwork(hardest(examples, network), settings);
    const odds = controls.flatMap(({ waves }) => waves.map(({ traits }) => logOdds(network, traits)));
    shift(network, odds, CLEAR_A_MINUTE * minutes);
    typical ??= typicalOf(examples, network);
    return network;
  });
  return { networks, typical: typical! };
}

export function fitModel(
  lessons: readonly MeasuredLesson[],
  { networks, typical } = fitWaves(lessons),
): CandidateModel {
  const { controls, minutes } = controlsOf(lessons);
  const inContext = new Map(lessons.map((lesson) => [lesson, contextOf(lesson, networks)]));
  const routes = ROUTES.map(({ shares, hasCompany, margin }, route) => {
    const wavesOf = (lesson: MeasuredLesson) =>
      inContext.get(lesson)!.map(({ onset, rows }) => ({
        onset,
        traits: rows[route].map((value, trait) =>
          !hasCompany && COMPANY.includes(CONTEXT_TRAITS[trait]) ? 0 : value,
        ),
      }));
    const context = fitNetwork(examplesOf(lessons, wavesOf, shares), CONTEXT_FIT);
    // Every family of a short lesson is real, but a day of EEG has false ones too.
    const [ownOdds, family] = ['log odds by itself', 'member of a family'].map((name) =>
      CONTEXT_TRAITS.indexOf(name),
    );
    context.direct = context.direct.map((weight) => weight / context.direct[ownOdds]);
    context.direct[family] = Math.min(context.direct[family], MOST_FOR_A_FAMILY);
    const eye = CONTEXT_TRAITS.indexOf('in an eye movement');
    if (hasCompany) context.direct[eye] = Math.min(context.direct[eye], MOST_FOR_BLINKS);
    shift(
      context,
      controls.flatMap(wavesOf).map(({ traits }) => logOdds(context, traits)),
      FALSE_A_MINUTE * minutes,
    );
    context.direct[context.direct.length - 1] -= margin;
    return { wave: networks[route], context };
  });
  return { routes, typical };
}

function typicalOf(examples: readonly Example[], network: Network) {
  const likeliest = examples
    .filter(({ isDischarge }) => isDischarge)
    .map(({ rows }) => rows[argMax(rows.map((row) => logOdds(network, row)))]);
  return likeliest[0].map((_, trait) => mean(likeliest.map((row) => row[trait])));
}

/** Moves a network's log odds so that `count` of these would be over 0. */
function shift({ direct }: Network, odds: number[], count: number) {
  direct[direct.length - 1] -= odds.sort((a, b) => b - a)[Math.round(count)];
}

function hardest(examples: readonly Example[], network: Network): Example[] {
  const odds = examples.map(({ rows }) => logOdds(network, rows[0]));
  const least = quantile(
    odds.filter((_, index) => !examples[index].isDischarge),
    1 - HARDEST.share,
  );
  return examples.map((example, index) =>
    example.isDischarge
      ? example
      : {
          ...example,
          weight:
            example.weight *
            (odds[index] > least
              ? HARDEST.weight / HARDEST.share
              : (1 - HARDEST.weight) / (1 - HARDEST.share)),
        },
  );
}

export function candidatesOf({ waves }: MeasuredLesson, networks: readonly Network[]): Candidate[] {
  return likeliestOf(waves, networks).map(({ timed, logOdds: odds }) => ({
    ...timed,
    logOdds: odds,
    weakestPoint: 'background',
    // These matter only inside a run that was found, and the lessons are not searched for runs.
    sizeUv: 0,
    isBlunt: false,
  }));
}

/** Less the heartbeats, which the search takes out by rule. */
function contextOf(lesson: MeasuredLesson, networks: readonly Network[]) {
  const candidates = candidatesOf(lesson, networks);
  return contextTraits(candidates, familiesOf(candidates), lesson.artefacts, lesson.names)
    .map((rows, index) => ({ onset: candidates[index].onset, rows }))
    .filter((_, index) => !candidates[index].mayBeHeartbeat);
}

/** Lessons of one kind weigh the same, however many discharges they hold. */
function examplesOf(
  lessons: readonly MeasuredLesson[],
  wavesOf: (lesson: MeasuredLesson) => { onset: number; traits: number[] }[],
  shares: Partial<Record<Lesson['kind'], number>>,
): Example[] {
  const others = lessons
    .filter(({ onsets }) => onsets.length === 0)
    .flatMap((lesson) => {
      const weight = lesson.kind === 'background' && lesson.name.startsWith('healthy') ? HEALTHY_WEIGHT : 1;
      return wavesOf(lesson).map(({ traits }) => ({ rows: [traits], isDischarge: false, weight }));
    });
  const byKind = Map.groupBy(lessons, ({ kind }) => kind);
  const discharges = lessons
    .filter(({ kind }) => kind in shares)
    .flatMap((lesson) => {
      const waves = wavesOf(lesson);
      const weight = shares[lesson.kind]! / byKind.get(lesson.kind)!.length / lesson.onsets.length;
      return lesson.onsets.flatMap((time) => {
        const rows = waves
          .filter(({ onset }) => Math.abs(onset - time) < SAME_DISCHARGE_SECONDS)
          .map(({ traits }) => traits)
          .sort((a, b) => Math.max(...b.slice(0, 3)) - Math.max(...a.slice(0, 3)))
          .slice(0, 4);
        return rows.length > 0 ? [{ rows, isDischarge: true, weight }] : [];
      });
    });
  const scale = BACKGROUNDS_WEIGHT / sum(others.map(({ weight }) => weight));
  return [...discharges, ...others.map((example) => ({ ...example, weight: scale * example.weight }))];
}
