import { blocksOf } from '../eeg/blocks.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { LIMITS } from '../limits.ts';

/** BioSemi keeps its 16 trigger inputs in the low bits of Status, and the amplifier's state above them. */
export const TRIGGER_BITS = 0xffff;

const BLOCK_SECONDS = 60;

/**
 * One event for each stretch in which a trigger channel leaves its resting code. Unconnected inputs float high, so
 * where 0 never occurs the resting code is the commonest one. A channel that changes more often than the limit on
 * events allows carries noise or a signal, and gives none.
 */
export function triggerEvents(recording: Recording, channel: number): EegEvent[] {
  const { rateHz } = recording.channels[channel];
  const runs: { start: number; end: number; code: number }[] = [];
  for (const { start, end } of blocksOf(recording.segments, rateHz, BLOCK_SECONDS)) {
    const [codes] = recording.read([channel], start, end - start);
    let run = runs.at(-1);
    for (let i = 0; i < codes.length; i++) {
      if (run?.code === codes[i] && run.end === start + i) run.end++;
      else runs.push((run = { start: start + i, end: start + i + 1, code: codes[i] }));
    }
    if (runs.length > LIMITS.events) return [];
  }
  const samplesAt = new Map<number, number>();
  for (const { start, end, code } of runs) samplesAt.set(code, (samplesAt.get(code) ?? 0) + end - start);
  const resting = samplesAt.has(0) ? 0 : [...samplesAt].sort((a, b) => b[1] - a[1])[0]?.[0];
  return runs
    .filter(({ code }) => code !== resting)
    .map(({ start, end, code }) => ({
      onset: start / rateHz,
      duration: (end - start) / rateHz,
      label: `Trigger/${code}`,
    }));
}
