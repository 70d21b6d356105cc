import { useEffect, useLayoutEffect } from 'react';
import { timelineOf } from '../../../../shared/study.ts';
import { useCurrent } from '../../../state/current.ts';
import { usePlace } from '../../../state/place.ts';
import { saveSetting } from '../../../state/settings.ts';
import { POSITION_SETTING, useReview, useReviewStore } from '../../../state/review.ts';
import { useNavigation } from '../use-navigation.ts';

/** Each write waits for the disk, so quick paging saves only now and then. */
const SAVE_EVERY_MS = 500;

/** Where the page of that length starts. Follows `showMoment`, and keeps the place for the next start. */
export function usePosition(duration: number): number {
  const timelineId = timelineOf(useCurrent().recording);
  const review = useReviewStore();
  const navigation = useNavigation();
  const onset = useReview((state) => state.onset);
  const moment = usePlace((place) => place.moment);

  useLayoutEffect(() => {
    if (duration === 0) return;
    const { cursor, onset: start, duration: before } = review.getState();
    // Another time now lies under the mouse, and a mark must not go to the old one.
    review.setState({ duration, pointer: null });
    // A change of speed keeps the cursor in sight.
    if (cursor && cursor.onset > start + duration && cursor.onset < start + before)
      navigation.centreOn(cursor.onset);
    else navigation.shift(0);
  }, [review, navigation, duration]);

  useLayoutEffect(() => {
    if (!moment || duration === 0) return;
    const { seconds, eventId = null } = moment;
    navigation.centreOn(seconds);
    review.setState({
      selectedId: eventId,
      cursor: eventId === null ? { onset: seconds, duration: 0, traces: [] } : null,
    });
    usePlace.setState({ moment: null });
  }, [review, navigation, moment, duration]);

  useEffect(() => {
    let timer: number | undefined;
    let savedAt = 0;
    const save = (): void => {
      savedAt = performance.now();
      void saveSetting(timelineId, POSITION_SETTING, review.getState().onset);
    };
    const stop = review.subscribe((state, before) => {
      if (state.onset === before.onset) return;
      clearTimeout(timer);
      timer = window.setTimeout(save, savedAt + SAVE_EVERY_MS - performance.now());
    });
    return () => {
      stop();
      review.setState({ isPlaying: false, pointer: null, painted: null, areTrendsFull: false });
    };
  }, [review, timelineId]);
  return onset;
}
