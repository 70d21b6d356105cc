/** Sleep stages, from the marks that a scorer or a sleep system left. Each also counts as the state `sleep`. */
import { byOnset, type EegEvent, type Span, subtractSpans } from './events.ts';
import { stateOf, stateSpans, withRemSpeltOut, wordsOf } from './states.ts';

export const SLEEP_STAGES = ['N1', 'N2', 'N3', 'REM'] as const;
export type SleepStage = (typeof SLEEP_STAGES)[number];

/** Tried in order on the words of a label of sleep. Rechtschaffen and Kales's stages 3 and 4 are both N3. */
const SPELLINGS: readonly (readonly [SleepStage, RegExp])[] = [
  ['N3', /(\bn|\bnrem ?|stage ?[ns]? ?|^sleep s?)[34]\b|stage (iii|iv)\b|\b(sws|deep|slow wave)\b/],
  ['N2', /(\bn|\bnrem ?|stage ?[ns]? ?|^sleep s?)2\b|stage ii\b/],
  ['N1', /(\bn|\bnrem ?|stage ?[ns]? ?|^sleep s?)1\b|stage i\b/],
  ['REM', /\brem\b|stage ?r\b/],
];

/** Null for a label that names no stage, as `asleep` and `NREM` do not. */
export function stageOf(label: string): SleepStage | null {
  if (stateOf(label) !== 'sleep') return null;
  const words = wordsOf(label);
  return SPELLINGS.find(([, pattern]) => pattern.test(words))?.[0] ?? null;
}

/** Sorted, disjoint spans. A mark without a duration lasts until another stage or waking is marked. */
export function stageSpans(events: readonly EegEvent[], stage: SleepStage, durationSeconds: number): Span[] {
  const seenFromStage = [...Map.groupBy(withRemSpeltOut(events), ({ label }) => label)].flatMap(
    ([label, marks]) => {
      const own = stageOf(label);
      if (own === stage || stateOf(label) !== 'sleep') return marks;
      return own ? marks.map((mark) => ({ ...mark, label: 'awake' })) : [];
    },
  );
  return stateSpans(seenFromStage, 'sleep', durationSeconds);
}

export interface StagedSpan extends Span {
  stage: SleepStage | 'W';
}

/** In time order. Empty unless some stage of sleep is marked. */
export function hypnogramOf(events: readonly EegEvent[], durationSeconds: number): StagedSpan[] {
  const marks = [...Map.groupBy(withRemSpeltOut(events), ({ label }) => label)].flatMap(([label, same]) =>
    stateOf(label) ? same : [],
  );
  const asleep = SLEEP_STAGES.flatMap((stage) =>
    stageSpans(marks, stage, durationSeconds).map((span): StagedSpan => ({ ...span, stage })),
  );
  if (asleep.length === 0) return [];
  const awake = subtractSpans(stateSpans(marks, 'awake', durationSeconds), asleep);
  return [...asleep, ...awake.map((span): StagedSpan => ({ ...span, stage: 'W' }))].sort(byOnset);
}
