import { expect, test } from 'vitest';
import { matchSpans } from '../../../../src/core/eeg/matching.ts';
import { totalSeconds } from '../../../../src/core/eeg/events.ts';
import { lennoxGastautEeg } from '../../../../src/core/simulate/lennox-gastaut.ts';
import { taper } from '../../../../src/core/simulate/waveforms.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { findSpindles, formulaRecording } from '../../../support/bursts.ts';
import { detectionScore } from '../../../support/detection-score.ts';

/** One channel: a 13 Hz spindle at 10 s and at 40 s, 13 Hz for too long at 20 s, and broad noise at 30 s. */
function oneChannel(rateHz: number) {
  const random = new Random(1);
  return formulaRecording(['C3'], rateHz, 60, (time) => {
    const size = taper(time - 10, 1.2, 0.3) + taper(time - 20, 5, 0.3) + taper(time - 40, 1.2, 0.3);
    return (
      25 * size * Math.sin(2 * Math.PI * 13 * time) + (4 + 40 * taper(time - 30, 0.8, 0.1)) * random.normal()
    );
  });
}

test.each([50, 200])(
  'at %d Hz, spindles are measured and a long run and a broadband burst are not',
  async (rateHz) => {
    const { events, measures, searched } = await findSpindles(oneChannel(rateHz));
    expect(events.map(({ onset }) => Math.round(onset))).toEqual([10, 40]);
    expect(measures).toMatchObject({ count: 2, perMinute: 120 / totalSeconds(searched) });
    expect(Math.abs(measures.peakHz! - 13)).toBeLessThan(0.2);
    expect(Math.abs(measures.lengthSeconds! - 1.2)).toBeLessThan(0.2);
    expect(Math.abs(measures.amplitudeUv! - 50)).toBeLessThan(8);
  },
);

test('only marked sleep is searched, and the rate is of that time', async () => {
  const events = [{ onset: 30, duration: 30, label: 'Sleep stage N2' }];
  const result = await findSpindles(oneChannel(200), {}, { events });
  expect(result.events.map(({ onset }) => Math.round(onset))).toEqual([40]);
  expect(result.measures.perMinute).toBe(60 / totalSeconds(result.searched));
  // Less the broadband burst, which is muscle.
  expect(totalSeconds(result.searched)).toBeCloseTo(29, 0);
});

test('lengths that no spindle can meet are refused', async () => {
  const lengths = { shortestSeconds: 2, longestSeconds: 1 };
  await expect(findSpindles(oneChannel(200), lengths)).rejects.toThrow('at least 2 s and at most 1 s');
});

test('a spindle seen on many channels is one event, and GPFA is none', async () => {
  const { recording, events } = lennoxGastautEeg({ seconds: 240, seed: 3 });
  const found = await findSpindles(recording);
  const truth = events.filter(({ label }) => label === 'spindle');
  expect(detectionScore(matchSpans(found.events, truth)).f1).toBeGreaterThan(0.9);
  expect(found.measures.spread).toBeGreaterThan(0.3);
  expect((await findSpindles(recording, { withoutGpfa: false })).events.length).toBeGreaterThan(truth.length);
});

test('a band that ends below its start is refused', async () => {
  await expect(findSpindles(oneChannel(50), { lowHz: 14, highHz: 12 })).rejects.toThrow(
    'cannot start at 14 Hz and end at 12 Hz',
  );
});
