import { useRef } from 'react';
import { touches } from '../../../../core/eeg/events.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { useCurrent } from '../../../state/current.ts';
import { useKeys } from '../../../state/keys.ts';
import { notify } from '../../../ui/toast.tsx';
import { focusOf, spanBetween, useReviewStore } from '../../../state/review.ts';
import { useNavigation } from '../use-navigation.ts';

const STEPS_SECONDS: Record<string, number> = { ',': -0.005, '.': 0.005, '<': -0.1, '>': 0.1 };

/** All that the mouse can do with the cursor, from the keyboard. */
export function useCursorKeys(): void {
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const navigation = useNavigation();
  const spanStart = useRef<number>(undefined);

  const step = (key: string): void => {
    const focus = focusOf(review.getState());
    const cursor = {
      ...focus,
      onset: clamp(focus.onset + STEPS_SECONDS[key], 0, durationSeconds),
      duration: 0,
    };
    review.setState({ cursor });
    if (!touches(cursor, review.getState())) navigation.centreOn(cursor.onset);
  };
  const changeTrace = (key: string): void => {
    const focus = focusOf(review.getState());
    const labels = review.getState().painted?.traces.map(({ label }) => label) ?? [];
    const next = clamp(labels.indexOf(focus.traces[0]) + (key.endsWith('Up') ? -1 : 1), 0, labels.length - 1);
    review.setState({ cursor: { ...focus, traces: labels.slice(next, next + 1) } });
  };
  const bracket = (key: string): void => {
    const now = review.getState();
    const start = spanStart.current;
    if (key === '[' || start === undefined) {
      spanStart.current = focusOf(now).onset;
      notify('A span starts here. Press ] where it ends, then its label’s key.');
      return;
    }
    // A cursor that still stands where the span starts says nothing about its end.
    const end = focusOf(now.cursor?.onset === start ? { ...now, cursor: null } : now);
    spanStart.current = undefined;
    review.setState({ cursor: { ...end, ...spanBetween(start, end.onset) } });
  };
  const clear = (): void => {
    spanStart.current = undefined;
    review.setState({ cursor: null, selectedId: null, isPlaying: false });
  };

  useKeys('Cursor', [
    { keys: [',', '.'], label: 'Move the cursor by 5 ms', run: step },
    { keys: ['<', '>'], label: 'Move the cursor by 100 ms', run: step },
    { keys: ['Alt+ArrowUp', 'Alt+ArrowDown'], label: 'Move the cursor to another trace', run: changeTrace },
    { keys: ['[', ']'], label: 'Start and end a span, across any pages', run: bracket },
    {
      keys: ['Escape'],
      label: 'Clear the cursor',
      run: clear,
    },
  ]);
}
