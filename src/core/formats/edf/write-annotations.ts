import { byOnset, type EegEvent } from '../../eeg/events.ts';
import { DURATION_START, TEXT_END } from './layout.ts';

/** A sign, seven digits for 30 days, seven decimals and the three closing bytes, with one to spare. */
const STAMP_BYTES = 20;

const encoder = new TextEncoder();

/** To 100 ns, the finest that EDFbrowser reads. */
function decimal(seconds: number): string {
  return Math.abs(seconds)
    .toFixed(7)
    .replace(/\.?0*$/, '');
}

function encodeList(onset: number, duration: number, text: string): Uint8Array {
  const timing = `${onset < 0 ? '-' : '+'}${decimal(onset)}${duration > 0 ? DURATION_START + decimal(duration) : ''}`;
  return encoder.encode(`${timing}${TEXT_END}${text}${TEXT_END}\0`);
}

/**
 * Shares events out among the records in order, so that a dense minute does not widen every record of a long file.
 * `fill` is called once for each record in turn, with a zeroed slot of `slotBytes`.
 */
export function annotationTrack(
  events: readonly EegEvent[],
  records: number,
): { slotBytes: number; fill(slot: Uint8Array, stampSeconds: number): void } {
  const lists = events
    .toSorted(byOnset)
    .map(({ onset, duration, label }) =>
      encodeList(onset, duration, label.replaceAll(/\p{Cc}+/gu, ' ').trim() || 'event'),
    );
  const total = lists.reduce((sum, { length }) => sum + length, 0);
  const longest = lists.reduce((most, { length }) => Math.max(most, length), 0);
  let next = 0;
  return {
    slotBytes: 2 * Math.ceil((STAMP_BYTES + total / records + longest) / 2),
    fill(slot, stampSeconds) {
      const stamp = encodeList(stampSeconds, 0, '');
      slot.set(stamp);
      for (let at = stamp.length; next < lists.length && at + lists[next].length <= slot.length; next++) {
        slot.set(lists[next], at);
        at += lists[next].length;
      }
    },
  };
}
