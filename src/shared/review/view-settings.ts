/** How a reader has set up the page of one recording. */
import { z } from 'zod';
import { MONTAGE_NAMES, type Trace } from '../../core/eeg/montages.ts';
import type { Channel } from '../../core/eeg/recording.ts';
import { isIntracranial } from '../../core/eeg/scalp.ts';
import { DEFAULT_VIEW, type PageView } from '../../core/review/page.ts';

const hertz = z.number().positive().nullable();
const lead = z.object({ active: z.string(), reference: z.string().nullable() });

export const filtersSchema = z.object({ lowHz: hertz, highHz: hertz, notchHz: hertz });
export const pageViewSchema = z.object({
  montage: z.union([z.enum(MONTAGE_NAMES), z.object({ name: z.string(), chains: z.array(z.array(lead)) })]),
  filters: filtersSchema,
});

export type Speed = { mmPerSecond: number } | { secondsPerPage: number };

export interface ViewSettings extends PageView {
  uvPerMm: number;
  speed: Speed;
  /** Null shows as many traces as stay legible. */
  mostTraces: number | null;
  /** These three go by trace label. */
  gains: Record<string, number>;
  hidden: string[];
  order: string[];
}

/** Kept under the id of the recording's time line, so that a cleaned copy is seen as its original is. */
export const VIEW_SETTING = 'view';

export const DEFAULT_VIEW_SETTINGS: ViewSettings = {
  ...DEFAULT_VIEW,
  uvPerMm: 7,
  speed: { mmPerSecond: 30 },
  mostTraces: null,
  gains: {},
  hidden: [],
  order: [],
};

/** EEG from inside the skull is several times as large as on the scalp. */
const INTRACRANIAL_VIEW_SETTINGS: ViewSettings = { ...DEFAULT_VIEW_SETTINGS, uvPerMm: 50 };

/** Until the reader has set the page up. */
export function firstViewOf(channels: readonly Channel[]): ViewSettings {
  return isIntracranial(channels) ? INTRACRANIAL_VIEW_SETTINGS : DEFAULT_VIEW_SETTINGS;
}

/**
 * All traces in the reader's order. Those named in `order` change places among themselves, and each place
 * keeps its chain, so the gaps stay where the montage put them.
 */
export function ordered<T extends Trace>(traces: readonly T[], order: readonly string[]): T[] {
  const moved = order.flatMap((label) => traces.find((trace) => trace.label === label) ?? []);
  let next = 0;
  return traces.map((trace) => (moved.includes(trace) ? { ...moved[next++], chain: trace.chain } : trace));
}

export function arranged<T extends Trace>(
  traces: readonly T[],
  { order, hidden }: Pick<ViewSettings, 'order' | 'hidden'>,
): T[] {
  return ordered(traces, order).filter(({ label }) => !hidden.includes(label));
}
