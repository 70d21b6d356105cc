import type { BlockTask } from '../analysis.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, sampleRange } from '../eeg/recording.ts';
import { release } from '../release.ts';
import { lowPassFor } from './filters.ts';

/** Samples [start, end) at `rateHz`, all within `segment`. */
interface LowPassBlock {
  start: number;
  end: number;
  rateHz: number;
  segment: Span;
}

/** Samples of all channels read at a time; more would leave the processor's cache. */
const SAMPLES_AT_ONCE = 2 ** 19;

/** Every channel of a block, low-passed and at the new rate. */
const lowPassTask: BlockTask<LowPassBlock, Float32Array[]> = {
  name: 'low-pass',
  run({ start, end, rateHz, segment }, recording) {
    const outputs = recording.channels.map(() => new Float32Array(end - start));
    const groups = Map.groupBy(allChannels(recording), (index) => recording.channels[index].rateHz);
    for (const [fromHz, channels] of groups) {
      const filter = lowPassFor(fromHz, rateHz);
      const step = fromHz / rateHz;
      const limits = sampleRange(segment, fromHz);
      const size = Math.max(2 * rateHz, Math.floor(SAMPLES_AT_ONCE / channels.length / step));
      for (let at = start; at < end; at += size) {
        const count = Math.min(size, end - at);
        const first = Math.max(limits.start, Math.floor(at * step) - filter.reach);
        const last = Math.min(limits.end, Math.ceil((at + count) * step) + filter.reach + 1);
        const excerpt = { position: at * step - first, step, count };
        const signals = recording.read(channels, first, Math.max(1, last - first));
        signals.forEach((signal, slot) => {
          const isCode = recording.channels[channels[slot]].kind === 'trigger';
          const values = isCode
            ? largestCodes(signal, excerpt.position, step, count)
            : filter.read(signal, excerpt);
          outputs[channels[slot]].set(values, at - start);
        });
        release(...signals);
      }
    }
    return outputs;
  },
};

/** Filtering would turn trigger codes into other numbers, and picking samples would lose short ones. */
function largestCodes(signal: Float32Array, position: number, step: number, count: number): Float32Array {
  return Float32Array.from({ length: count }, (_, index) => {
    const first = Math.min(signal.length - 1, Math.max(0, Math.floor(position + index * step)));
    return Math.max(...signal.subarray(first, first + Math.ceil(step)));
  });
}

export default lowPassTask;
