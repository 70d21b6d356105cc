import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import type { Answer } from '../../../core/cohorts/rating.ts';
import {
  blindApi,
  type BlindView,
  type RATING_MONTAGES,
  type RoundStatus,
} from '../../../shared/cohorts/rating-api.ts';
import { call, queryOf } from '../../state/api.ts';

export type RatingMontage = (typeof RATING_MONTAGES)[number];

interface RatingState {
  turn: number;
  total: number;
  clip: BlindView['clip'] | undefined;
  /** False until the clip on the screen is this turn's. */
  isReady: boolean;
  answer: Partial<Answer>;
  /** The second of the two choices keeps the answer and moves on. */
  choose(part: Partial<Answer>): void;
  step(by: number): void;
}

/** One rater's way through their queue, from the first event without an answer. */
export function useRating(
  round: RoundStatus,
  rater: number,
  montage: RatingMontage,
  onDone: () => void,
): RatingState {
  const { total, next } = round.raters[rater];
  const [turn, setTurn] = useState(next);
  const [drafts, setDrafts] = useState<Record<number, Partial<Answer>>>({});
  const isSaving = useRef(false);
  const place = { roundId: round.id, rater, turn };
  const { data, isPlaceholderData } = useQuery({
    ...queryOf(blindApi.view, { ...place, montage }),
    placeholderData: keepPreviousData,
    structuralSharing: false,
    gcTime: 0,
    throwOnError: true,
  });
  const isReady = data !== undefined && !isPlaceholderData;
  const answer = drafts[turn] ?? (isReady ? data.answer : null) ?? {};

  const choose = async (part: Partial<Answer>): Promise<void> => {
    if (!isReady || !data.clip || isSaving.current) return;
    // Going back to an answered event starts it afresh, so that both choices can be changed.
    const { subjectType, eventType } = answer.subjectType && answer.eventType ? part : { ...answer, ...part };
    setDrafts({ ...drafts, [turn]: { subjectType, eventType } });
    if (!subjectType || !eventType) return;
    isSaving.current = true;
    await call(blindApi.answer, { ...place, subjectType, eventType }).finally(
      () => (isSaving.current = false),
    );
    if (turn + 1 < total) setTurn(turn + 1);
    else onDone();
  };
  return {
    turn,
    total,
    clip: data?.clip,
    isReady,
    answer,
    choose: (part) => void choose(part),
    step: (by) => setTurn(Math.max(0, Math.min(total - 1, turn + by))),
  };
}
