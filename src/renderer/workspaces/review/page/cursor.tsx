import type { ReactElement } from 'react';
import { endOf, touches } from '../../../../core/eeg/events.ts';
import { extremesIn, frequencyIn, valueAt } from '../../../../core/review/measure.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { unitText } from '../../../../shared/figures/page/draw-page.ts';
import { type PageLayout, xAt, yAt } from '../../../../shared/figures/page/geometry.ts';
import { formatDuration, formatNumber } from '../../../../shared/format.ts';
import { type Selection, useReview } from '../../../state/review.ts';
import styles from './page.module.css';

const CALIPER_WIDTH = 300;
const VALUES_WIDTH = 54;

/** The cursor with each trace's value, or the selection with its caliper. */
export function Cursor({ layout }: { layout: PageLayout }): ReactElement | null {
  const cursor = useReview((review) => review.cursor);
  const { frame } = layout;
  if (!cursor || !touches(cursor, frame)) return null;
  const [left, right] = [cursor.onset, endOf(cursor)].map((seconds) =>
    clamp(xAt(frame, seconds), frame.left, frame.left + frame.width),
  );
  return (
    <>
      <div
        className={styles.cursor}
        style={{ left, width: right - left + 1, top: frame.top, height: frame.height }}
      />
      {cursor.duration > 0 ? (
        <Caliper {...{ layout, cursor, left, right }} />
      ) : (
        <Values {...{ layout, cursor, left, right }} />
      )}
    </>
  );
}

interface ReadingProps {
  layout: PageLayout;
  cursor: Selection;
  left: number;
  right: number;
}

/** Beside the labels, unless that would cover the wave that is being looked at. */
function Values({ layout: { frame, rows }, cursor, right }: ReadingProps): ReactElement {
  const farLeft = frame.left + frame.width - VALUES_WIDTH;
  const left = right < frame.left + 2 * VALUES_WIDTH ? farLeft : frame.left + 1;
  return (
    <div role="group" aria-label="Values at the cursor">
      {rows.map(({ trace, y }) => (
        <span
          key={trace.label}
          className={styles.value}
          data-chosen={cursor.traces.includes(trace.label)}
          style={{ left, top: y, minWidth: VALUES_WIDTH }}
        >
          {formatNumber(valueAt(trace, cursor.onset), trace.unit === 'uV' ? 0 : 2)} {unitText(trace.unit)}
        </span>
      ))}
    </div>
  );
}

function Caliper({ layout: { frame, rows }, cursor, left, right }: ReadingProps): ReactElement {
  const row = rows.find(({ trace }) => trace.label === cursor.traces[0]);
  const extremes = row && extremesIn(row.trace, cursor);
  const heights = extremes
    ? [extremes.low, extremes.high].map((value) =>
        clamp(yAt(row, value), frame.top, frame.top + frame.height),
      )
    : [frame.top];
  const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
  const { duration } = cursor;
  const readings = [
    row?.trace.label,
    duration < 1 ? `${Math.round(1000 * duration)} ms` : formatDuration(duration),
    row && `${formatNumber(frequencyIn(row.trace, cursor))} Hz`,
    extremes && `${formatNumber(extremes.high - extremes.low, 0)} ${unitText(row.trace.unit)} peak to peak`,
  ];
  const place = {
    left: clamp(left, frame.left, frame.left + frame.width - CALIPER_WIDTH),
    top: frame.top + frame.height + 2,
  };
  return (
    <>
      {extremes && (
        <div className={styles.jaws} style={{ left, width: right - left + 1, top, height: bottom - top }} />
      )}
      <output className={styles.caliper} style={place} aria-label="Caliper">
        {readings.filter(Boolean).join(' · ')}
      </output>
    </>
  );
}
