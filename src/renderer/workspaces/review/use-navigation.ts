import { useMemo } from 'react';
import { useCurrent } from '../../state/current.ts';
import { useReviewStore } from '../../state/review.ts';
import { centredOn, startingAt, turned } from './paging.ts';

interface Navigation {
  /** False when there is no page that way. */
  turn(direction: 1 | -1): boolean;
  shift(seconds: number): void;
  startAt(seconds: number): void;
  centreOn(seconds: number): void;
  /** Centres on a moment, unless it is already well within the page. */
  reveal(seconds: number): void;
  /** Whether the page asked for is the one on the screen. */
  isSettled(): boolean;
}

const EDGE_SHARE = 0.08;

export function useNavigation(): Navigation {
  const { header } = useCurrent().recording;
  const review = useReviewStore();
  return useMemo(() => {
    const now = review.getState;
    const go = (onset: number): boolean => {
      const moves = onset !== now().onset;
      if (moves) review.setState({ onset, pointer: null });
      return moves;
    };
    const centreOn = (seconds: number): void => void go(centredOn(seconds, now().duration, header));
    return {
      turn: (direction) => go(turned(now(), direction, header)),
      shift: (seconds) => void go(startingAt(now().onset + seconds, now().duration, header)),
      startAt: (seconds) => void go(startingAt(seconds, now().duration, header)),
      centreOn,
      reveal(seconds) {
        const share = (seconds - now().onset) / now().duration;
        if (!(share > EDGE_SHARE && share < 1 - EDGE_SHARE)) centreOn(seconds);
      },
      isSettled: () => now().painted?.onset === now().onset,
    };
  }, [review, header]);
}
