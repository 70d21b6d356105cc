import { type ReactElement, useCallback, useDeferredValue } from 'react';
import { touches } from '../../../../core/eeg/events.ts';
import type { Frame } from '../../../../shared/figures/page/geometry.ts';
import { percentRead } from '../../../../shared/review/read-pages.ts';
import { across } from '../../../../shared/trends/figures/event-lanes.ts';
import { type Paint, usePainting } from '../../../eeg/use-painting.ts';
import { useCurrent } from '../../../state/current.ts';
import { useReview } from '../../../state/review.ts';
import { useGoToUnread } from '../page/use-read-pages.ts';
import styles from './trends.module.css';

const HEIGHT = 4;

/** Under the lanes: the pages that have been on the screen. */
export function ReadBar({ frame }: { frame: Frame }): ReactElement {
  const { segments } = useCurrent().recording.header;
  const read = useDeferredValue(useReview((review) => review.read));
  const goToUnread = useGoToUnread();
  const paint = useCallback<Paint>(
    (pen, palette) => {
      const bar = { ...frame, left: 0, top: 0, height: HEIGHT };
      const shown = read.filter((span) => touches(span, frame));
      pen.box(bar, palette.border);
      pen.boxes(
        shown.map((span) => across(bar, span)),
        palette.good,
      );
    },
    [frame, read],
  );
  const { left, width } = frame;
  const top = frame.top + frame.height + 2;
  const canvas = usePainting(width, HEIGHT, paint);
  return (
    <>
      <canvas ref={canvas} style={{ left, top, width, height: HEIGHT }} role="img" aria-label="Pages read" />
      <button
        type="button"
        className={styles.read}
        style={{ top }}
        title="The share that has been on the screen. Go to the first unread page (U)"
        onMouseDown={(event) => event.preventDefault()}
        onClick={goToUnread}
      >
        {percentRead(segments, read)}% read
      </button>
    </>
  );
}
