import type { Trace } from '../../core/eeg/montages.ts';
import { ordered } from '../../shared/review/view-settings.ts';
import { useView } from './use-view.ts';
import { useTraces } from './use-traces.ts';

export const GAINS = [0.1, 0.2, 0.5, 1, 2, 5, 10];

interface Arrangement {
  /** In the reader's order, with the hidden ones. */
  traces: Trace[];
  hidden: readonly string[];
  gainOf(label: string): number;
  setGain(label: string, gain: number): void;
  setHidden(labels: readonly string[], isHidden: boolean): void;
  /** Moves a trace past the next of `among`, which by default is every trace. */
  move(label: string, direction: 1 | -1, among?: readonly string[]): void;
  reset(): void;
}

/** The gain, order and visibility of the current montage's traces. Those of other montages are left alone. */
export function useArrangement(): Arrangement {
  const [{ gains, hidden, order }, change] = useView();
  const traces = ordered(useTraces(), order);
  const labels = traces.map(({ label }) => label);
  const without = (list: readonly string[], taken = labels): string[] =>
    list.filter((label) => !taken.includes(label));
  return {
    traces,
    hidden,
    gainOf: (label) => (Object.hasOwn(gains, label) ? gains[label] : 1),
    setGain: (label, gain) => change({ gains: { ...gains, [label]: gain } }),
    setHidden: (some, isHidden) =>
      change({ hidden: [...without(hidden, [...some]), ...(isHidden ? some : [])] }),
    move(label, direction, among = labels) {
      const place = labels.indexOf(among[among.indexOf(label) + direction]);
      if (place >= 0) change({ order: without(labels, [label]).toSpliced(place, 0, label) });
    },
    reset: () =>
      change({
        hidden: without(hidden),
        order: [],
        gains: Object.fromEntries(Object.entries(gains).filter(([label]) => !labels.includes(label))),
      }),
  };
}
