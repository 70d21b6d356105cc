import type { ReactElement } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import styles from './dialogs.module.css';
import { useMomentText } from '../state/time.ts';

const COLUMNS = 400;

/** Where events fall in the recording. A wrong unit shows at once, as a heap at the start or an empty strip. */
export function EventStrip({
  events,
  durationSeconds,
}: {
  events: readonly Span[];
  durationSeconds: number;
}): ReactElement {
  const momentText = useMomentText();
  const columns = new Set(events.map(({ onset }) => Math.floor((onset / durationSeconds) * COLUMNS)));
  const marks = [...columns]
    .filter((column) => column >= 0 && column < COLUMNS)
    .map((column) => `M${column} 1h1v6h-1z`);
  return (
    <div>
      <svg
        className={styles.strip}
        viewBox={`0 0 ${COLUMNS} 8`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Where the events fall in the recording"
      >
        <path d={marks.join('')} />
      </svg>
      <div className={`hint ${styles.ends}`}>
        <span>{momentText(0)}</span>
        <span>{momentText(durationSeconds)}</span>
      </div>
    </div>
  );
}
