/** Scrolling through more traces than fit. */
import { type CSSProperties, type ReactElement, useRef, useState, type WheelEvent } from 'react';
import type { Trace } from '../../../../core/eeg/montages.ts';
import { clamp } from '../../../../core/stats/descriptive.ts';
import { rowPlaces } from '../../../../shared/figures/page/geometry.ts';
import { useKeys } from '../../../state/keys.ts';
import styles from './page.module.css';
import { useNavigation } from '../use-navigation.ts';

/** All traces show while each has the least height; past that they scroll, with more room each. */
const ROW_HEIGHT = { least: 15, scrolling: 24 };
export const SCROLLBAR_WIDTH = 14;
const WHEEL_STEP_PIXELS = 50;

interface Rows {
  first: number;
  count: number;
  /** The largest `first`; zero when every trace is shown. */
  most: number;
  scrollTo(first: number): void;
}

export function useRows(traces: readonly Trace[], mostTraces: number | null, height: number): Rows {
  const [wanted, scrollTo] = useState(0);
  const allFit = rowPlaces(traces).total * ROW_HEIGHT.least <= height;
  const count = Math.max(
    1,
    mostTraces ?? (allFit ? traces.length : Math.floor(height / ROW_HEIGHT.scrolling) - 2),
  );
  const most = Math.max(0, traces.length - count);
  const first = clamp(wanted, 0, most);
  useKeys('Paging', [
    {
      keys: ['Shift+ArrowUp', 'Shift+ArrowDown'],
      label: 'Scroll through the traces',
      run: (key) => scrollTo(first + (key.endsWith('Up') ? -1 : 1) * Math.ceil(count / 2)),
    },
  ]);
  return { first, count, most, scrollTo };
}

/** The wheel scrolls the traces when there are more than fit; otherwise, and sideways, it moves through time. */
export function useWheel(rows: Rows): (event: WheelEvent) => void {
  const navigation = useNavigation();
  const unspent = useRef(0);
  return ({ deltaX, deltaY, shiftKey, ctrlKey }) => {
    if (ctrlKey) return;
    const isSideways = Math.abs(deltaX) > Math.abs(deltaY);
    unspent.current += (isSideways ? deltaX : deltaY) / WHEEL_STEP_PIXELS;
    const steps = Math.trunc(unspent.current);
    unspent.current -= steps;
    if (rows.most > 0 && !isSideways && !shiftKey) rows.scrollTo(rows.first + steps);
    else navigation.shift(steps);
  };
}

export function RowScrollbar({ rows: { first, count, most, scrollTo } }: { rows: Rows }): ReactElement {
  return (
    <input
      type="range"
      className={styles.scrollbar}
      style={{ width: SCROLLBAR_WIDTH, '--shown': `${(100 * count) / (count + most)}cqh` } as CSSProperties}
      aria-label="Traces shown"
      aria-valuetext={`${first + 1} to ${first + count} of ${count + most}`}
      max={most}
      value={first}
      onChange={(event) => scrollTo(event.target.valueAsNumber)}
      onPointerUp={(event) => event.currentTarget.blur()}
    />
  );
}
