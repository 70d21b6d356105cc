/** From trains to runs with the names of the ACNS (Hirsch et al. 2021). */
import { byOnset, endOf, mergeSpans, type Span, totalSeconds } from '../eeg/events.ts';
import { clamp, dot, median } from '../stats/descriptive.ts';
import { CHAIN_RATE_HZ, type Derivation } from './chains.ts';
import { heightOf, logOdds, type PatternModels, trainTraits } from './evidence.ts';
import { extentOf, frontalFall, sideOf } from './field.ts';
import { type Morphology, type PatternOutline, runLabel } from './pattern.ts';
import type { Train } from './trains.ts';

/** The ACNS's. A clip too short to hold six passes with five that fill it. */
export const FEWEST_CYCLES = 6;
/**
 * The limits below were set by looking at the public recordings. Blinks are larger beside both eyes than anywhere
 * else, and fall off steeply towards the back; a gentler fall will do when they also point the way that blinks do.
 */
const BLINK = {
  overRest: 1.1,
  overBack: { discharges: 3, delta: 4.5 },
  positivity: 0.62,
  positiveOverBack: 1.8,
};
/** Irregular slow waves, as in sleep, reach a rhythmicity of about 0.45 by chance. */
const LEAST = {
  rhythmicity: 0.55,
  slowShare: 0.65,
  heightUv: 15,
  extent: 0.25,
  contrast: 2.1,
  sharpness: 0.14,
};
/** Chewing sways the electrodes in rhythm, and brings muscle with each wave. */
const CHEWING_ROUGHNESS = { delta: 0.3, discharges: 0.45 };
/** The ECG survives averaging on the heart's own artefact; without an ECG, that is narrow, small and steady. */
const HEART = { share: 0.7, lowHz: 0.7, highHz: 2.5, sharpness: 0.45, heightUv: 50, regularity: 0.85 };
/** `steepness` is against a sine of the same frequency; up to `rapidHz` the waves must also leave no interval. */
const SPIKE_AND_WAVE = {
  lowHz: 1.5,
  rapidHz: 2.5,
  mostContrast: 2.5,
  steepness: 1.5,
  mostInnerRhythm: 0.4,
  sharpness: 0.2,
  heightUv: 90,
  likeness: 0.65,
  regularity: 0.75,
  slowShare: 0.6,
  /** Tall or many spikes take more of the power. */
  spiky: { sharpness: 0.4, slowShare: 0.35 },
  extent: 0.5,
  mostRoughness: 0.4,
  mostUnevenness: 2,
};
/**
 * Discharges this large need no weighing, however spiky they are, when they are wide and clear of the background,
 * or else many and very alike.
 */
const PLAIN = {
  heightUv: 60,
  mostUnevenness: 1.7,
  kinds: [
    { cycles: 5, likeness: 0.75, contrast: 4, regularity: 0.75, extent: 0.6 },
    { cycles: 8, likeness: 0.83, contrast: 1.7, regularity: 0.85, extent: 0.35 },
  ],
};
/** What a train that meets a rule counts for. */
const RULE_LOG_ODDS = 3;
/** A steady run has this share of its trains regular, and this near to its frequency. */
const STEADY = { hz: 0.3, regularity: 0.75, share: 0.7 };
/** When this share of the trains keep steadily to half the frequency, the others counted each discharge twice. */
const HALVED = { share: 0.2, within: 0.3 };
/** A weaker train starts no run, but carries one on. */
const CARRYING_LOG_ODDS = -2.5;
/** Trains are of one run when their fields are this alike, and the pause is under half the run so far, within limits. */
const SAME_RUN = { gapSeconds: [3, 10], cosine: 0.85 } as const;

const SAME_DISCHARGE_SECONDS = 0.1;

export type NamedTrain = Train & { morphology: Morphology; logOdds: number };

/** Too small, or the work of one electrode, the eyes or the heart. */
export function isRuledOut(train: Train, derivations: readonly Derivation[]): boolean {
  const { heightsUv, frequencyHz, regularity } = train;
  const heightUv = heightOf(train, derivations);
  const { overBack, overRest } = frontalFall(heightsUv, derivations);
  const isBlinking =
    overRest > BLINK.overRest &&
    overBack > (train.eyePositivity > BLINK.positivity ? BLINK.positiveOverBack : BLINK.overBack[train.kind]);
  const isHeart =
    frequencyHz > HEART.lowHz &&
    frequencyHz < HEART.highHz &&
    regularity > HEART.regularity &&
    (train.heartShare > HEART.share || (train.sharpness > HEART.sharpness && heightUv < HEART.heightUv));
  return (
    !(heightUv >= LEAST.heightUv && extentOf(heightsUv, derivations) >= LEAST.extent) || isBlinking || isHeart
  );
}

function isSteep({ sharpness, frequencyHz, innerRhythm }: Train): boolean {
  if (innerRhythm > SPIKE_AND_WAVE.mostInnerRhythm) return false;
  const sineSharpness = (Math.PI * frequencyHz) / CHAIN_RATE_HZ;
  return sharpness >= Math.max(SPIKE_AND_WAVE.sharpness, SPIKE_AND_WAVE.steepness * sineSharpness);
}

function isSpikeAndWave(train: Train, derivations: readonly Derivation[]): boolean {
  const rule = SPIKE_AND_WAVE;

  return (
    train.kind === 'discharges' &&
    train.frequencyHz >= rule.lowHz &&
    (train.frequencyHz > rule.rapidHz || train.contrast < rule.mostContrast) &&
    isSteep(train) &&
    train.likeness >= rule.likeness &&
    train.regularity >= rule.regularity &&
    train.slowShare >= (train.sharpness >= rule.spiky.sharpness ? rule.spiky : rule).slowShare &&
    train.roughness <= rule.mostRoughness &&
    train.unevenness <= rule.mostUnevenness &&
    heightOf(train, derivations) >= rule.heightUv &&
    extentOf(train.heightsUv, derivations) >= rule.extent
  );
}

function isPlain(train: Train, derivations: readonly Derivation[]): boolean {
  if (train.kind !== 'discharges' || train.unevenness > PLAIN.mostUnevenness) return false;
  return (
    heightOf(train, derivations) >= PLAIN.heightUv &&
    PLAIN.kinds.some(
      ({ cycles, likeness, contrast, regularity, extent }) =>
        train.times.length >= cycles &&
        train.likeness >= likeness &&
        train.contrast >= contrast &&
        train.regularity >= regularity &&
        extentOf(train.heightsUv, derivations) >= extent,
    )
  );
}

/** Null for chewing, and for discharges with no interval between them, which are left to the search for delta. */
export function morphologyOf(train: Train, derivations: readonly Derivation[]): Morphology | null {
  if (train.roughness >= CHEWING_ROUGHNESS[train.kind]) return null;
  if (train.kind === 'delta') return 'rhythmic delta';
  if (isSpikeAndWave(train, derivations)) return 'spike-and-wave';
  // Fast discharges have no time for an interval, so there it is their sharpness that sets them apart from a rhythm.
  const standsOut =
    train.frequencyHz > SPIKE_AND_WAVE.rapidHz
      ? isSteep(train) && train.likeness >= SPIKE_AND_WAVE.likeness
      : train.contrast >= LEAST.contrast && train.sharpness >= LEAST.sharpness;
  return standsOut ? 'periodic discharges' : null;
}

/** The trains of one segment that may be part of a run, in order. */
export function namedTrains(
  trains: readonly Train[],
  derivations: readonly Derivation[],
  segment: Span,
  models: PatternModels,
): NamedTrain[] {
  return trains
    .flatMap((train) => {
      const morphology = morphologyOf(train, derivations);
      if (!morphology) return [];
      const odds =
        morphology === 'spike-and-wave' || isPlain(train, derivations)
          ? RULE_LOG_ODDS
          : logOdds(models[train.kind], trainTraits(train, derivations));
      const isRhythmic =
        train.kind !== 'delta' ||
        (train.rhythmicity >= LEAST.rhythmicity && train.slowShare >= LEAST.slowShare);
      const isLongEnough =
        train.times.length >= FEWEST_CYCLES || segment.duration * train.frequencyHz < FEWEST_CYCLES + 0.5;
      return odds > CARRYING_LOG_ODDS
        ? { ...train, morphology, logOdds: isLongEnough && isRhythmic ? odds : Math.min(0, odds) }
        : [];
    })
    .sort(byOnset);
}

function cosine(a: readonly number[], b: readonly number[]): number {
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

function areSynchronous(a: Train, b: Train): boolean {
  const shared = a.times.filter((time) =>
    b.times.some((other) => Math.abs(time - other) < SAME_DISCHARGE_SECONDS),
  );
  return shared.length > Math.max(a.times.length, b.times.length) / 2;
}

/** Independent patterns on the two sides overlap in time, and stay apart by their fields and timing. */
export function groupedTrains(trains: readonly NamedTrain[]): NamedTrain[][] {
  const groups: { members: NamedTrain[]; end: number; field: number[] }[] = [];
  let open: typeof groups = [];
  for (const train of trains) {
    open = open.filter(
      ({ members, end }) => train.onset - end <= clamp((end - members[0].onset) / 2, ...SAME_RUN.gapSeconds),
    );
    let group = open.find(
      ({ field, members }) =>
        cosine(field, train.heightsUv) >= SAME_RUN.cosine || areSynchronous(train, members.at(-1)!),
    );
    if (!group) {
      group = { members: [], end: 0, field: train.heightsUv };
      groups.push(group);
      open.push(group);
    }
    group.members.push(train);
    group.end = Math.max(group.end, endOf(train));
    group.field = group.field.map((size, row) => (size + train.heightsUv[row]) / 2);
  }
  return groups.map(({ members }) => members).filter((members) => members.some((train) => train.logOdds > 0));
}

export function shareOf(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** Discharges are rhythmic too, so the more specific name wins if it fits half as much of the run as the commonest. */
export function leadingTrains(trains: readonly NamedTrain[]): NamedTrain[] {
  const byName = ['spike-and-wave', 'periodic discharges', 'rhythmic delta'].map((name) =>
    trains.filter(({ morphology, logOdds: odds }) => morphology === name && odds > 0),
  );
  const seconds = byName.map((same) => totalSeconds(mergeSpans(same)));
  return byName[seconds.findIndex((covered) => covered >= Math.max(...seconds) / 2)];
}

function meanField(trains: readonly NamedTrain[]): number[] {
  return trains[0].heightsUv.map((_, row) => median(trains.map(({ heightsUv }) => heightsUv[row])));
}

/** Windows overlap, and both hemispheres may see a discharge; it is listed once. */
function cycleTimes(trains: readonly NamedTrain[], frequencyHz: number): number[] {
  const times: number[] = [];
  for (const time of trains.flatMap((train) => train.times).sort((a, b) => a - b)) {
    if (time - (times.at(-1) ?? -Infinity) > Math.min(0.3, 0.6 / frequencyHz)) times.push(time);
  }
  return times;
}

/** The most regular trains have missed or doubled the fewest cycles. */
function frequencyOf(trains: readonly NamedTrain[]): number {
  const usual = median(trains.map(({ regularity }) => regularity));
  const hz = median(
    trains.filter(({ regularity }) => regularity >= usual).map(({ frequencyHz }) => frequencyHz),
  );
  const halves = trains.filter(
    ({ kind, regularity, frequencyHz }) =>
      kind === 'discharges' &&
      regularity >= STEADY.regularity &&
      Math.abs(hz / frequencyHz - 2) < HALVED.within,
  );
  return halves.length >= HALVED.share * trains.length
    ? median(halves.map(({ frequencyHz }) => frequencyHz))
    : hz;
}

/** Too slow to be a seizure by rate, and never far from one frequency. */
export function isSteady(trains: readonly NamedTrain[]): boolean {
  const usualHz = frequencyOf(trains);
  const near = trains.filter(
    ({ frequencyHz, regularity }) =>
      Math.abs(frequencyHz - usualHz) < STEADY.hz && regularity >= STEADY.regularity,
  );
  return usualHz <= SPIKE_AND_WAVE.rapidHz && near.length >= STEADY.share * trains.length;
}

/** `leading` give the name and the frequency. `timed` give the cycles and the side, since each favours its own hemisphere. */
export function cyclesOf(
  leading: readonly NamedTrain[],
  timed: readonly NamedTrain[],
  derivations: readonly Derivation[],
): Required<Pick<PatternOutline, 'morphology' | 'cycles' | 'discharges'>> {
  const hz = frequencyOf(leading);
  return {
    morphology: leading[0].morphology,
    cycles: { hz, side: sideOf(meanField(timed), derivations) },
    discharges: cycleTimes(timed, hz),
  };
}

export function runOf(members: readonly NamedTrain[], derivations: readonly Derivation[]): PatternOutline {
  const leading = leadingTrains(members);
  const { morphology, kind } = leading[0];
  const same = members.filter((train) => train.kind === kind);
  const described = cyclesOf(leading, same, derivations);
  // Faint discharges at an edge belong to the run; faint waves are mostly the background, or the filter ringing on.
  const [span] = mergeSpans(morphology === 'periodic discharges' ? same : leading, Infinity);
  return {
    ...span,
    label: runLabel(morphology, described.cycles.side),
    score: shareOf(median(leading.map((train) => train.logOdds))),
    ...described,
  };
}
