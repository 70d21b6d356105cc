import type { Matching } from '../../src/core/eeg/matching.ts';

export interface DetectionScore {
  hits: number;
  falseAlarms: number;
  misses: number;
  precision: number;
  recall: number;
  f1: number;
}

/** Scores a matching of detections (first) against the truth (second). A ratio of nothing to nothing is 1. */
export function detectionScore({ pairs, onlyFirst, onlySecond }: Matching): DetectionScore {
  const [hits, falseAlarms, misses] = [pairs.length, onlyFirst.length, onlySecond.length];
  const ratio = (part: number, rest: number): number => (part + rest === 0 ? 1 : part / (part + rest));
  return {
    hits,
    falseAlarms,
    misses,
    precision: ratio(hits, falseAlarms),
    recall: ratio(hits, misses),
    f1: ratio(2 * hits, falseAlarms + misses),
  };
}
