import { type MouseEvent, type PointerEvent, type ReactElement, useState, type WheelEvent } from 'react';
import { touches } from '../../../../core/eeg/events.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { secondsAt } from '../../../../shared/figures/page/geometry.ts';
import { across } from '../../../../shared/trends/figures/event-lanes.ts';
import type { TrendLayout } from '../../../../shared/trends/figures/stack.ts';
import { boxStyle } from '../../../eeg/eeg-canvas.tsx';
import { useCurrent } from '../../../state/current.ts';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { useMomentText } from '../../../state/time.ts';
import { useNavigation } from '../use-navigation.ts';
import styles from './trends.module.css';
import type { TrendMoves } from './use-trend-view.ts';

/** A notch of a mouse's wheel is about a hundred of these. */
const WHEEL_PIXELS_A_DOUBLING = 150;

/** The page's place in the trends. A click or a drag moves the page, the wheel zooms, and the axis drags the view. */
export function Scrubber({ layout, moves }: { layout: TrendLayout; moves: TrendMoves }): ReactElement {
  const { frame, rows } = layout;
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const navigation = useNavigation();
  const momentText = useMomentText();
  const onset = useReview((state) => state.onset);
  const duration = useReview((state) => state.duration);
  const [mouse, setMouse] = useState<{ x: number; y: number }>();
  const placeOf = ({ clientX, clientY, currentTarget }: MouseEvent): { x: number; y: number } => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return { x: frame.left + clamp(clientX - left, 0, frame.width), y: frame.top + clientY - top };
  };
  const secondsOf = (event: MouseEvent): number => secondsAt(frame, placeOf(event).x);
  const capture = ({ currentTarget, pointerId }: PointerEvent): void =>
    currentTarget.setPointerCapture(pointerId);
  const isHeld = ({ currentTarget, pointerId }: PointerEvent): boolean =>
    currentTarget.hasPointerCapture(pointerId);
  const onWheel = (event: WheelEvent): void => {
    const { deltaX, deltaY, shiftKey } = event;
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) moves.pan((deltaX || deltaY) / frame.width);
    else moves.zoom(2 ** (deltaY / WHEEL_PIXELS_A_DOUBLING), secondsOf(event));
  };
  const readingAt = ({ x, y }: { x: number; y: number }): string => {
    const step = { onset: secondsAt(frame, x - 0.5), duration: frame.duration / frame.width, count: 1 };
    const lane = rows.findLast((row) => row.frame.top <= y)?.lane;
    return [momentText(secondsAt(frame, x)), lane?.textAt?.(step) ?? lane?.label].filter(Boolean).join(' · ');
  };
  return (
    <>
      {touches({ onset, duration }, frame) && (
        <div className={styles.place} style={across(frame, { onset, duration })} />
      )}
      <div
        className={styles.scrubber}
        style={boxStyle(frame)}
        role="slider"
        tabIndex={0}
        aria-label="Place in the recording"
        aria-valuemin={0}
        aria-valuemax={durationSeconds}
        aria-valuenow={onset}
        aria-valuetext={momentText(onset)}
        onWheel={onWheel}
        onDoubleClick={() => review.setState({ areTrendsFull: false })}
        onMouseDown={(event) => event.preventDefault()}
        onPointerDown={(event) => {
          capture(event);
          navigation.centreOn(secondsOf(event));
        }}
        onPointerMove={(event) => {
          setMouse(placeOf(event));
          if (isHeld(event)) navigation.centreOn(secondsOf(event));
        }}
        onPointerLeave={() => setMouse(undefined)}
      />
      {frame.duration < durationSeconds && (
        <div
          className={styles.axis}
          style={{ left: frame.left, width: frame.width, top: frame.top + frame.height }}
          title="Drag to move along the recording"
          onWheel={onWheel}
          onPointerDown={capture}
          onPointerMove={(event) => isHeld(event) && moves.pan(-event.movementX / frame.width)}
        />
      )}
      {mouse && (
        <div
          className={styles.reading}
          style={{
            left: mouse.x,
            top: mouse.y - 26,
            translate: `${(-100 * (mouse.x - frame.left)) / frame.width}%`,
          }}
        >
          {readingAt(mouse)}
        </div>
      )}
    </>
  );
}
