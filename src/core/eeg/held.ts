/** A stretch of a recording held in memory, so that several scans of it cost one reading and one filtering. */
import { copyOfSamples, keepingSamples, pin } from '../release.ts';
import { withChannels } from './derived.ts';
import type { Span } from './events.ts';
import { type Recording, sampleRange } from './recording.ts';

/** 96 MB. A larger stretch, of a dense or fast recording, is left to the system's file cache. */
const MOST_HELD_SAMPLES = 24_000_000;

const shared = new WeakMap<Recording, Map<string, { key: string; value: unknown }>>();

/** The same recording, with `channels` over `span` read now and served from memory. Anything else is passed on. */
export function held(recording: Recording, channels: readonly number[], span: Span): Recording {
  const rows = new Map<number, { start: number; samples: Float32Array }>();
  const rateOf = (index: number): number => recording.channels[index].rateHz;
  const size = channels.reduce((total, index) => total + span.duration * rateOf(index), 0);
  for (const [rateHz, same] of Map.groupBy(size <= MOST_HELD_SAMPLES ? channels : [], rateOf)) {
    const { start, end } = sampleRange(span, rateHz);
    recording.read(same, start, end - start).forEach((samples, at) => rows.set(same[at], { start, samples }));
  }
  for (const { samples } of rows.values()) pin(samples);
  const view = withChannels(recording, recording.channels, (wanted, start, count, onlyLooks) => {
    const parts = wanted.flatMap((index) => {
      const row = rows.get(index);
      const from = row ? start - row.start : -1;
      return row && from >= 0 && from + count <= row.samples.length
        ? [row.samples.subarray(from, from + count)]
        : [];
    });
    if (parts.length < wanted.length) return recording.read(wanted, start, count);
    return onlyLooks ? parts : parts.map(copyOfSamples);
  });
  shared.set(view, new Map());
  return view;
}

/** On a held recording, the last thing made of each `kind` is given again while its `key` is the same. */
export function madeOnce<T>(recording: Recording, kind: string, key: unknown, make: () => T): T {
  const made = shared.get(recording);
  if (!made) return make();
  const text = JSON.stringify(key);
  if (made.get(kind)?.key !== text) made.set(kind, { key: text, value: keepingSamples(make) });
  return made.get(kind)!.value as T;
}
