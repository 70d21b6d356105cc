/** A round of blinded rating (Hu 2023, section 4.2.6): its sample, who rates what, and its results. */
import { endOf, type Span } from '../eeg/events.ts';
import { mean } from '../stats/descriptive.ts';
import type { Random } from '../stats/random.ts';
import { pairsOf, spreadOut } from '../stats/sampling.ts';
import {
  type RaterAgreement,
  agreementOf,
  type EventAgreement,
  eventAgreementOf,
  type LabelPair,
} from './agreement.ts';
import { clipAround } from './blind-clip.ts';

/** The analyses whose events can be rated. */
export const RATED_ANALYSES = ['bursts', 'spikes'] as const;
export type RatedAnalysis = (typeof RATED_ANALYSES)[number];

/** One recording's events to draw from. Clusters count from 1. */
export interface RatingPool {
  segments: readonly Span[];
  events: Record<'onsets' | 'durations' | 'clusters', ArrayLike<number>>;
}

/** Spikes have no clusters across patients, so they are drawn evenly from each recording's thirds by score. */
export const SCORE_BANDS = ['highest third', 'middle third', 'lowest third'];
/** Keeps a stored result small, and one patient from filling a round. */
const MOST_SPIKES_POOLED = 150;

export function spikePool(
  spikes: readonly { onset: number; score: number }[],
  segments: readonly Span[],
): RatingPool {
  const ranked = spreadOut(
    spikes.toSorted((a, b) => b.score - a.score),
    MOST_SPIKES_POOLED,
  );
  return {
    segments,
    events: {
      onsets: ranked.map(({ onset }) => onset),
      durations: ranked.map(() => 0),
      clusters: ranked.map((_, rank) => 1 + Math.floor((SCORE_BANDS.length * rank) / ranked.length)),
    },
  };
}

export interface RatingItem extends Span {
  member: number;
  group: string;
  cluster: number;
}

export interface Rater {
  name: string;
  /** Indices of items, in the order in which this rater sees them. */
  queue: number[];
}

export interface Answer {
  subjectType: string;
  eventType: string;
}

export interface Rating extends Answer {
  rater: number;
  item: number;
}

export interface RatingResults {
  /** All pairs of raters pooled first, then each pair when there are several. */
  comparisons: { title: string; subjectType: RaterAgreement; eventType: EventAgreement }[];
  /** The share of subject types that were the true group: over all items, and for each group's. */
  accuracy: { rater: string; overall: number; byGroup: number[] }[];
  /** Over all raters: the same shares for each cluster's events, and how often each event type was chosen. */
  clusters: { cluster: number; answers: number; byGroup: number[]; eventTypes: Record<string, number> }[];
}

/**
 * Up to `perCluster` events of each cluster, taken from the groups in turn, so that the others make up for a group
 * that runs out. An event whose clip would show an edge of the recording is passed over.
 */
export function drawSample(
  subjects: readonly (RatingPool & { member: number; group: string })[],
  perCluster: number,
  random: Random,
): RatingItem[] {
  const candidates = subjects.flatMap(({ member, group, segments, events }) =>
    Array.from(events.onsets, (onset, index) => ({
      member,
      group,
      onset,
      duration: events.durations[index],
      cluster: events.clusters[index],
    })).filter((event) => {
      const clip = clipAround(event);
      return segments.some((segment) => segment.onset <= clip.onset && endOf(clip) <= endOf(segment));
    }),
  );
  const clusters = Map.groupBy(random.shuffled(candidates), ({ cluster }) => cluster);
  return [...clusters.values()].flatMap((events) =>
    [...Map.groupBy(events, ({ group }) => group).values()]
      .flatMap((own) => own.slice(0, perCluster).map((event, turn) => ({ event, turn })))
      .sort((a, b) => a.turn - b.turn)
      .slice(0, perCluster)
      .map(({ event }) => event),
  );
}

/** Gives each item to two raters, sharing the items evenly among all pairs, and shuffles each rater's queue. */
export function assignRaters(itemCount: number, names: readonly string[], random: Random): Rater[] {
  const pairs = pairsOf([...names.keys()]);
  const items = random.shuffled(Array(itemCount).keys());
  return names.map((name, rater) => ({
    name,
    queue: random.shuffled(items.filter((_, turn) => pairs[turn % pairs.length].includes(rater))),
  }));
}

export function ratingResults(
  items: readonly RatingItem[],
  raters: readonly Rater[],
  groups: readonly string[],
  ratings: readonly Rating[],
): RatingResults {
  const inRaterOrder = ratings.toSorted((a, b) => a.rater - b.rater);
  const twice = [...Map.groupBy(inRaterOrder, ({ item }) => item).values()].filter(
    ({ length }) => length === 2,
  );
  const byPair = Map.groupBy(twice, (pair) => pair.map(({ rater }) => raters[rater].name).join(' and '));
  const compared = byPair.size > 1 ? [['All raters', twice] as const, ...byPair] : [...byPair];
  const shareRight = (given: readonly Rating[]): number =>
    mean(given.map(({ item, subjectType }) => Number(subjectType === items[item].group)));
  const rightByGroup = (given: readonly Rating[]): number[] =>
    groups.map((group) => shareRight(given.filter(({ item }) => items[item].group === group)));
  return {
    comparisons: compared.map(([title, pairs]) => {
      const labels = (question: keyof Answer): LabelPair[] =>
        pairs.map(([first, second]) => [first[question], second[question]]);
      return {
        title,
        subjectType: agreementOf(labels('subjectType'), groups),
        eventType: eventAgreementOf(labels('eventType')),
      };
    }),
    accuracy: raters.map(({ name }, index) => {
      const own = ratings.filter(({ rater }) => rater === index);
      return {
        rater: name,
        overall: shareRight(own),
        byGroup: rightByGroup(own),
      };
    }),
    clusters: [...Map.groupBy(ratings, ({ item }) => items[item].cluster)]
      .sort(([a], [b]) => a - b)
      .map(([cluster, given]) => ({
        cluster,
        answers: given.length,
        byGroup: rightByGroup(given),
        eventTypes: Object.fromEntries(
          Array.from(
            Map.groupBy(given, ({ eventType }) => eventType),
            ([type, { length }]) => [type, length],
          ),
        ),
      })),
  };
}
