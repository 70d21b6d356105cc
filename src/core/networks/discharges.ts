/** Where discharges lie, and the three networks that they divide a recording into (Hu 2023, chapter 3). */
import type { EegEvent, Span } from '../eeg/events.ts';
import { sampleRange } from '../eeg/recording.ts';
import { pairsOf } from '../stats/sampling.ts';
import { signedRankTest } from '../stats/rank-tests.ts';
import { type Connectivity, linksOf } from './links.ts';
import { epochLength } from './measures.ts';
import { networkSimilarity, type Similarity } from './similarity.ts';

export const EPOCH_KINDS = ['discharge', 'all', 'free'] as const;
export type EpochKind = (typeof EPOCH_KINDS)[number];

export interface DischargeInput {
  /** The marks and annotations that tell of states and artefacts. */
  events: EegEvent[];
  discharges: EegEvent[];
  /** How many of those are detections that no reader has yet accepted. */
  unreviewed?: number;
}

export interface NetworkContrast extends Similarity {
  stronger: EpochKind;
  weaker: EpochKind;
  /** One-tailed signed-rank test, over the links, that the first network is the stronger. */
  p: number;
}

/** A discharge's rise, and its slow wave after the peak. */
const BEFORE_SECONDS = 0.1;
const AFTER_SECONDS = 0.5;

export function dischargeSpans(discharges: readonly EegEvent[]): Span[] {
  return discharges.map(({ onset, duration }) => ({
    onset: onset - BEFORE_SECONDS,
    duration: BEFORE_SECONDS + Math.max(duration, AFTER_SECONDS),
  }));
}

/** One-second epochs centred on the peaks and wholly in `clean`. A peak inside the last epoch gets none. */
export function centredEpochs(
  peaksSeconds: readonly number[],
  clean: readonly Span[],
  rateHz: number,
): number[] {
  const length = epochLength('cc', rateHz);
  const ranges = clean.map((span) => sampleRange(span, rateHz));
  const starts: number[] = [];
  let range = 0;
  for (const peak of peaksSeconds.toSorted((a, b) => a - b)) {
    const start = Math.round(peak * rateHz) - Math.floor(length / 2);
    while (range < ranges.length && ranges[range].end < start + length) range++;
    const isApart = start - (starts.at(-1) ?? -Infinity) >= length / 2;
    if (range < ranges.length && ranges[range].start <= start && isApart) starts.push(start);
  }
  return starts;
}

/** The thesis's three comparisons, each in the direction that it expected. */
export function compareNetworks(networks: Record<EpochKind, Connectivity>): NetworkContrast[] {
  return pairsOf(EPOCH_KINDS).map(([stronger, weaker]) => ({
    stronger,
    weaker,
    ...networkSimilarity(networks[stronger], networks[weaker]),
    p: signedRankTest(linksOf(networks[stronger].matrix), linksOf(networks[weaker].matrix), 'greater').p,
  }));
}
