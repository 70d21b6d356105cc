import { expect, onTestFinished, test, vi } from 'vitest';
import alpha from '../../../../src/core/alpha/alpha.analysis.ts';
import { inlineContext } from '../../../../src/core/analysis.ts';
import artefacts from '../../../../src/core/artefacts/artefacts.analysis.ts';
import { picked } from '../../../../src/core/eeg/derived.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels } from '../../../../src/core/eeg/recording.ts';
import { betweenPatterns } from '../../../../src/core/first-pass/between-patterns.ts';
import { firstPass } from '../../../../src/core/first-pass/first-pass.ts';
import { scanTogether } from '../../../../src/core/first-pass/scan-together.ts';
import gpfa from '../../../../src/core/gpfa/gpfa.analysis.ts';
import { Kernel } from '../../../../src/core/kernels/kernel.ts';
import patterns from '../../../../src/core/patterns/patterns.analysis.ts';
import { newSamples, reusingSamples } from '../../../../src/core/release.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import slowing from '../../../../src/core/slowing/slowing.analysis.ts';
import { proposalsAt } from '../../../../src/core/spikes/search.ts';
import spikes from '../../../../src/core/spikes/spikes.analysis.ts';
import { starterReference } from '../../../../src/main/frame/files/reference-files.ts';
import { quietEeg, withDischarges } from '../../../support/planted-patterns.ts';

const input = { verdicts: { confirmed: [] }, reference: starterReference(), ageYears: 30 };

function inMemory(options) {
  const { recording } = routineEeg({ seed: 1, rateHz: 128, ...options });
  return memoryRecording(
    recording.channels,
    recording.read(allChannels(recording), 0, 128 * options.seconds),
  );
}

test('scanned together, analyses give what each gives alone, from one reading of each stretch', async () => {
  const whole = inMemory({ seconds: 700 });
  const segments = [
    { onset: 0, duration: 630 },
    { onset: 650, duration: 50 },
  ];
  const longReads = [];
  const recording = {
    ...whole,
    segments,
    read(channels, start, count) {
      if (count > 45 * 128) longReads.push(start / 128);
      return whole.read(channels, start, count);
    },
  };
  const reading = { artefacts: await artefacts.run({ recording }, inlineContext()), patterns: [] };
  const starts = [artefacts, spikes, patterns, slowing, gpfa].map((analysis) => (context) => {
    const parameters = analysis.parameters.parse({});
    return analysis.run({ recording, parameters, input: { events: [], marks: [] }, reading }, context);
  });
  longReads.length = 0;
  const mapBlocks = await scanTogether(recording, starts, inlineContext());
  const together = await Promise.all(starts.map((start) => start({ ...inlineContext(), mapBlocks })));
  expect(longReads).toEqual([0, 538]);
  expect(together).toEqual(await Promise.all(starts.map((start) => start(inlineContext()))));
});

test('the discharges of a periodic run are left to the run', async () => {
  const run = { onset: 5, duration: 30, hz: 1.5, sizeUv: 150, under: 'T7' };
  const { results } = await firstPass(withDischarges(quietEeg(40), run), input, inlineContext());
  const resultOf = (analysis) => results.find(({ name }) => name === analysis.name)?.result;
  const [search] = resultOf(spikes).searches;
  const candidates = proposalsAt(search, search.threshold);
  expect([resultOf(patterns).events.length, candidates.length > 12]).toEqual([1, true]);
  expect(betweenPatterns(candidates, resultOf(spikes)).length).toBeLessThan(3);
  expect(resultOf({ name: 'sort' })).toBeUndefined();
});

/** Leaves NaN in the memory that scans reuse, and in all that a kernel lays out from now on. */
function spoilMemory() {
  const spoil = () => newSamples(2 ** 21).fill(NaN);
  reusingSamples(() => [spoil(), reusingSamples(spoil)]);
  const { scratch } = Kernel.prototype;
  const spy = vi.spyOn(Kernel.prototype, 'scratch').mockImplementation(function (layout) {
    const arrays = scratch.call(this, layout);
    const views = Object.values(arrays) as Uint8Array[];
    // The resampler keeps its bank from one call to the next.
    if (!('polyphase' in this.call))
      new Uint8Array(views[0].buffer).fill(
        255,
        views[0].byteOffset,
        views.at(-1)!.byteOffset + views.at(-1)!.byteLength + 64,
      );
    return arrays;
  });
  onTestFinished(() => spy.mockRestore());
}

test('nothing that is left in reused memory shows in a result, even beside gaps and scraps of EEG', async () => {
  const { recording } = routineEeg({ seed: 1, rateHz: 250, seconds: 50, spikesPerMinute: 12 });
  const segments = [
    [0.004, 0.004],
    [1, 0.3],
    [2.1, 5.2],
    [10.3, 39.7],
  ].map(([onset, duration]) => ({ onset, duration }));
  const signals = recording.read(allChannels(recording), 0, 250 * 50);
  const pass = () =>
    firstPass(memoryRecording(recording.channels, signals, segments), input, inlineContext());
  const clean = await pass();
  expect(clean.skipped.filter(({ isFault }) => isFault)).toEqual([]);
  spoilMemory();
  expect(await pass()).toEqual(clean);
});

test.each([
  ['one channel', () => picked(inMemory({ seconds: 20 }), [3]), ['patterns', 'gpfa', 'slowing']],
  ['two seconds', () => inMemory({ seconds: 2 }), ['patterns', 'gpfa', alpha.name]],
  [
    'only an ECG',
    () => picked(inMemory({ seconds: 20 }), [19]),
    ['artefacts', 'patterns', 'spikes', alpha.name],
  ],
])('with %s, what does not apply is left out with its reason', async (_, make, names) => {
  const { skipped } = await firstPass(make(), input, inlineContext());
  expect(skipped.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
  expect(skipped.filter(({ isFault }) => isFault)).toEqual([]);
});
