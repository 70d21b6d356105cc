import type { BlockTask } from '../analysis.ts';
import { slidingDots } from '../dsp/sliding-dots.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, type Decimation, type Recording, sampleRange } from '../eeg/recording.ts';
import { newSamples, reusingSamples } from '../release.ts';
import { clamp } from '../stats/descriptive.ts';
import { lowPassFor, thinningFor } from './filters.ts';

/** Samples [start, end) at `rateHz`, all within `segment`. */
interface LowPassBlock {
  start: number;
  end: number;
  rateHz: number;
  segment: Span;
}

/** Samples of all channels read at a time; more would leave the processor's cache. */
const SAMPLES_AT_ONCE = 2 ** 19;
/** A read is at least this many filters long, or its margins would cost more than the cache saves. */
const FEWEST_FILTER_LENGTHS = 40;

/** Every channel of a block, low-passed and at the new rate. */
const lowPassTask: BlockTask<LowPassBlock, Float32Array[]> = {
  name: 'low-pass',
  run(block, recording) {
    const outputs: Float32Array[] = [];
    const isCode = (index: number): boolean => recording.channels[index].kind === 'trigger';
    const groups = Map.groupBy(
      allChannels(recording),
      (index) => `${recording.channels[index].rateHz} ${isCode(index)}`,
    );
    for (const channels of groups.values()) {
      const signals = (isCode(channels[0]) ? largestCodes : lowPassed)(recording, channels, block);
      channels.forEach((channel, slot) => (outputs[channel] = signals[slot]));
    }
    return outputs;
  },
};

function lowPassed(
  recording: Recording,
  channels: number[],
  { start, end, rateHz, segment }: LowPassBlock,
): Float32Array[] {
  const fromHz = recording.channels[channels[0]].rateHz;
  const thinning = thinningFor(fromHz, rateHz);
  const filter = lowPassFor(fromHz / thinning.step, rateHz);
  const step = fromHz / thinning.step / rateHz;
  const first = Math.floor(start * step) - filter.reach;
  const decimation = {
    taps: thinning.taps,
    step: thinning.step,
    first: first * thinning.step - thinning.reach,
    count: Math.ceil(end * step) + filter.reach + 1 - first,
    within: sampleRange(segment, fromHz),
  };
  const excerpt = { position: start * step - first, step, count: end - start };
  return reusingSamples(() => {
    const thinned =
      recording.readDecimated?.(channels, decimation) ?? decimated(recording, channels, decimation);
    return thinned.map((signal) => filter.read(signal, excerpt).slice());
  });
}

/** What `readDecimated` gives, for any recording. */
function decimated(
  recording: Recording,
  channels: number[],
  { taps, step, first, count, within }: Decimation,
): Float32Array[] {
  const outputs = channels.map(() => newSamples(count));
  const size = Math.ceil(
    Math.max(FEWEST_FILTER_LENGTHS * taps.length, SAMPLES_AT_ONCE / channels.length) / step,
  );
  for (let done = 0; done < count; done += size) {
    const [at, length] = [first + done * step, Math.min(size, count - done)];
    const from = clamp(at, within.start, within.end - 1);
    const to = clamp(at + length * step + taps.length, from + 1, within.end);
    reusingSamples(() =>
      recording
        .read(channels, from, to - from)
        .forEach((signal, slot) =>
          outputs[slot].set(slidingDots(signal, taps, at - from, step, length), done),
        ),
    );
  }
  return outputs;
}

/** Filtering would turn trigger codes into other numbers, and picking samples would lose short ones. */
function largestCodes(
  recording: Recording,
  channels: number[],
  { start, end, rateHz, segment }: LowPassBlock,
): Float32Array[] {
  const fromHz = recording.channels[channels[0]].rateHz;
  const step = fromHz / rateHz;
  const within = sampleRange(segment, fromHz);
  const sampleAt = (index: number): number => clamp(Math.floor(index * step), within.start, within.end - 1);
  const first = sampleAt(start);
  const count = Math.min(within.end, sampleAt(end) + Math.ceil(step)) - first;
  return recording.read(channels, first, count).map((codes) =>
    Float32Array.from({ length: end - start }, (_, index) => {
      const at = sampleAt(start + index) - first;
      return Math.max(...codes.subarray(at, at + Math.ceil(step)));
    }),
  );
}

export default lowPassTask;
