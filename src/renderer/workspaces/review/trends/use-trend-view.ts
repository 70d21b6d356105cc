import { useEffect, useMemo } from 'react';
import { type Span, touches } from '../../../../core/eeg/events.ts';
import { within, zoomed } from '../../../../shared/trends/zoom.ts';
import { useCurrent } from '../../../state/current.ts';
import { useReview, useReviewStore } from '../../../state/review.ts';

export interface TrendMoves {
  /** Makes the view `factor` times as long, about a moment or else about the page. */
  zoom(factor: number, about?: number): void;
  /** By a share of the view's length. */
  pan(share: number): void;
}

/** The stretch that the trends show. It follows the page when that leaves it, and the full panel gives way to an event. */
export function useTrendView(): [Span, TrendMoves] {
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const chosen = useReview((state) => state.trendView);
  const whole = useMemo(() => ({ onset: 0, duration: durationSeconds }), [durationSeconds]);
  const moves = useMemo((): TrendMoves & { centre(): void } => {
    const now = (): Span => review.getState().trendView ?? whole;
    const middle = (): number => review.getState().onset + review.getState().duration / 2;
    const show = (view: Span): void =>
      review.setState({ trendView: view.duration < whole.duration ? within(view, whole.duration) : null });
    const centre = (): void => show({ ...now(), onset: middle() - now().duration / 2 });
    return {
      centre,
      zoom(factor, about) {
        show(zoomed(now(), factor, about ?? middle(), whole.duration));
        if (about === undefined) centre();
      },
      pan: (share) => show({ ...now(), onset: now().onset + share * now().duration }),
    };
  }, [review, whole]);
  useEffect(
    () =>
      review.subscribe((page, before) => {
        if (page.onset !== before.onset && page.trendView && !touches(page, page.trendView)) moves.centre();
        const pointsAtEeg =
          page.selectedId !== before.selectedId || page.cursor !== before.cursor || page.isPlaying;
        if (page.areTrendsFull && before.areTrendsFull && pointsAtEeg)
          review.setState({ areTrendsFull: false });
      }),
    [review, moves],
  );
  return [chosen ?? whole, moves];
}
