import { Zap } from 'lucide-react';
import { memo, useEffect, useState } from 'react';
import { humHz } from '../../../../core/review/mains.ts';
import { useView } from '../../../eeg/use-view.ts';
import { Button } from '../../../ui/button.tsx';
import { useReviewStore } from '../../../state/review.ts';

/** A page is examined only once the reader rests on it, so that paging pays nothing. */
const REST_MS = 600;

/** The notch is never switched on unasked: it would hide the hum that gives a poor electrode away. */
export const NotchOffer = memo(() => {
  const review = useReviewStore();
  const [{ filters }, change] = useView();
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
  if (hz === undefined || hz === filters.notchHz) return null;
  return (
    <Button
      icon={Zap}
      title={`Many traces on this page carry ${hz} Hz mains hum`}
      onClick={() => change({ filters: { ...filters, notchHz: hz } })}
    >
      Filter {hz} Hz hum
    </Button>
  );
});
