/** The GPFA, burst and spindle analyses, run on this thread with their defaults unless told otherwise. */
import { type Analysis, inlineContext, type ResultOf } from '../../src/core/analysis.ts';
import bursts from '../../src/core/bursts/bursts.analysis.ts';
import spindles from '../../src/core/spindles/spindles.analysis.ts';
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import gpfa from '../../src/core/gpfa/gpfa.analysis.ts';

const runner =
  <A extends Analysis>(analysis: A) =>
  (recording: Recording, settings = {}, given: { events?: EegEvent[]; marks?: EegEvent[] } = {}) =>
    analysis.run(
      {
        recording,
        parameters: analysis.parameters.parse(settings),
        input: { events: [], marks: [], ...given },
      },
      inlineContext(),
    ) as Promise<ResultOf<A>>;

export const findGpfa = runner(gpfa);
export const findBursts = runner(bursts);
export const findSpindles = runner(spindles);

/** A recording whose every sample is given by a formula. */
export function formulaRecording(
  names: readonly string[],
  rateHz: number,
  seconds: number,
  valueAt: (time: number, channel: number) => number,
) {
  return memoryRecording(
    names.map((name) => makeChannel(name, rateHz)),
    names.map((_, channel) => new Float32Array(seconds * rateHz).map((_, i) => valueAt(i / rateHz, channel))),
  );
}

/** The signals of `test/reference/bursts.py`: tones that wax and wane, each channel at its own pace. */
export function referenceSignal(time: number, channel: number) {
  return [0.7, 1.9, 5.3, 10.1, 14.7, 23.3, 41.9].reduce((total, hz, tone) => {
    const size = 1.2 + Math.sin(0.37 * (tone + 1) * time + channel * tone);
    return (
      total + ((30 * size ** 2) / (2 + hz)) * Math.sin(2 * Math.PI * (hz + 0.05 * channel) * time + tone)
    );
  }, 0);
}
