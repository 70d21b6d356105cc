import { memo, useEffect, useState } from 'react';
import { humHz } from '../../../../core/review/mains.ts';
import { NotchButton } from '../../../eeg/notch-button.tsx';
import { useReviewStore } from '../../../state/review.ts';

/** A page is examined only once the reader rests on it, so that paging pays nothing. */
const REST_MS = 600;

export const NotchOffer = memo(() => {
  const review = useReviewStore();
  const [hz, setHz] = useState<number>();
  useEffect(() => {
    const examine = (): void => {
      const { painted } = review.getState();
      setHz(painted ? humHz(painted) : undefined);
    };
    let timer = setTimeout(examine, REST_MS);
    const stop = review.subscribe(({ painted }, before) => {
      if (painted === before.painted) return;
      clearTimeout(timer);
      timer = setTimeout(examine, REST_MS);
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [review]);
  return <NotchButton hz={hz} />;
});
