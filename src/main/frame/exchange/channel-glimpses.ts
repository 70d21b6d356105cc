import { sampleRange } from '../../../core/eeg/recording.ts';
import type { ChannelGlimpse } from '../../../shared/api/exchange.ts';
import type { OpenRecording } from '../files/open-recording.ts';

const GLIMPSE_SECONDS = 4;
const MOST_POINTS = 512;

/** Each channel's header, and its stored numbers for a few seconds from the middle of the longest segment. */
export function channelGlimpses({ stored }: OpenRecording): ChannelGlimpse[] {
  const longest = stored.segments.reduce((best, next) => (next.duration > best.duration ? next : best));
  const duration = Math.min(GLIMPSE_SECONDS, longest.duration);
  const onset = longest.storedSeconds + Math.floor((longest.duration - duration) / 2);
  return stored.signals.map((signal, index) => {
    const { start } = sampleRange({ onset, duration }, signal.rateHz);
    const values = new Float32Array(Math.floor(duration * signal.rateHz));
    if (values.length > 0)
      stored.decode([{ signal: index, values, gain: 1, offset: 0 }], start, values.length, 0);
    const stride = Math.ceil(values.length / MOST_POINTS);
    return { signal, values: values.filter((_, i) => i % stride === 0) };
  });
}
