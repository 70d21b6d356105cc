import { useEffect } from 'react';
import type { Span } from '../../../../core/eeg/events.ts';
import { READ_SETTING, unreadSpans, withPageRead } from '../../../../shared/review/read-pages.ts';
import { timelineOf } from '../../../../shared/study.ts';
import { useAreCardsUp } from '../../../methods/first-pass/show-found.ts';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { usePlace } from '../../../state/place.ts';
import { useReviewStore } from '../../../state/review.ts';
import { saveSetting } from '../../../state/settings.ts';
import { notify } from '../../../ui/toast.tsx';
import { useNavigation } from '../use-navigation.ts';

/** A write waits for the disk, and the next page would wait behind it. */
const SAVE_AFTER_MS = 1500;

export function useGoToUnread(): () => void {
  const { segments } = useCurrent().recording.header;
  const review = useReviewStore();
  const navigation = useNavigation();
  return () => {
    const [first] = unreadSpans(segments, review.getState().read);
    if (first) navigation.startAt(first.onset);
    else notify('Every page has been on the screen.');
  };
}

/** Notes each page that is painted with no cards in front of it, and keeps them for the next start. */
export function useReadPages(): void {
  const timelineId = timelineOf(useCurrent().recording);
  const review = useReviewStore();
  useKeys('Paging', [{ keys: ['U'], label: 'Go to the first unread page', run: useGoToUnread() }]);
  useEffect(() => {
    let timer: number | undefined;
    const save = (): void => {
      if (timer === undefined) return;
      clearTimeout(timer);
      timer = undefined;
      void saveSetting(timelineId, READ_SETTING, review.getState().read);
    };
    const note = (page: Span): void => review.setState({ read: withPageRead(review.getState().read, page) });
    const stop = review.subscribe(({ painted, read }, before) => {
      if (read !== before.read) timer ??= window.setTimeout(save, SAVE_AFTER_MS);
      if (painted && painted !== before.painted && !useAreCardsUp.getState()) note(painted);
    });
    const stopWatchingCards = useAreCardsUp.subscribe((areUp) => {
      const { painted, onset } = review.getState();
      // The reader may have left the cards for the report, or for another page.
      if (!areUp && painted?.onset === onset && usePlace.getState().workspace === 'review') note(painted);
    });
    window.addEventListener('pagehide', save);
    return () => {
      stop();
      stopWatchingCards();
      save();
      window.removeEventListener('pagehide', save);
    };
  }, [review, timelineId]);
}
