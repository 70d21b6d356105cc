import { type Span, touches } from '../eeg/events.ts';
import type { SpikeResult } from '../spikes/search.ts';

/** A discharge inside a seizure or run belongs to that, so the first pass does not propose it a second time. */
export function betweenPatterns<Discharge extends Span>(
  discharges: readonly Discharge[],
  { patterns = [] }: SpikeResult,
): Discharge[] {
  return discharges.filter((discharge) => !patterns.some((pattern) => touches(pattern, discharge)));
}
