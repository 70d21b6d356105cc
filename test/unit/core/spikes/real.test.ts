/** The model was fitted to these recordings, so this holds it in place. The bench measures it on people left out. */
import { describe, expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { eegBlocksOf } from '../../../../src/core/eeg/eeg-block.ts';
import { matchOnsets } from '../../../../src/core/eeg/matching.ts';
import { readingOf } from '../../../../src/core/reading/reading-of.ts';
import { FITTED_MODEL } from '../../../../src/core/spikes/candidates/fitted.ts';
import { judged } from '../../../../src/core/spikes/candidates/judge.ts';
import { scanCandidates } from '../../../../src/core/spikes/candidates/search.ts';
import { layoutOf } from '../../../../src/core/spikes/eeg.ts';
import { doubtedAt, matchesAbove } from '../../../../src/core/spikes/search.ts';
import { hasData } from '../../../support/data.ts';
import { findSpikes, joined, runTrial, scoreOf } from '../../../support/planted-spikes.ts';
import { openData, patients } from '../../../support/spikes/people.ts';

describe.skipIf(!hasData)('in real EEG', () => {
  test('chewing gives next to nothing, and the reason', async () => {
    const recording = openData('monitoring/PN09-1-between.edf');
    const [search] = (await findSpikes(recording, {})).searches;
    expect(matchesAbove(search).length).toBeLessThanOrEqual(2);
    expect(doubtedAt(search, search.threshold, 20)).not.toEqual([]);

    // The chewing itself scores too low to be listed.
    const { layout } = layoutOf(recording);
    const request = { layout, blocks: eegBlocksOf(recording.segments, layout), model: FITTED_MODEL };
    const candidates = await scanCandidates(recording, request, inlineContext());
    const { kept } = judged(
      candidates,
      await readingOf({ recording }, inlineContext()),
      layout.names,
      FITTED_MODEL,
    );
    expect(kept.map(({ doubt }) => doubt)).toContain('muscle');
  });

  test.each([
    ['LPD_sample1', 0.95],
    ['LPD_sample3', 0.7],
  ])('the periodic discharges of %s are proposed once each', async (clip, leastShare) => {
    const { recording, onsets } = patients().find(({ name }) => name === clip)!;
    const found = matchesAbove((await findSpikes(recording, {})).searches[0]);
    const { pairs } = matchOnsets(
      found,
      onsets.map((onset) => ({ onset })),
      0.25,
    );
    expect(pairs.length).toBeGreaterThan(leastShare * onsets.length);
    expect(found.length).toBeLessThan(1.15 * onsets.length);
  });

  test.each([
    ['are found beside the stronger', [15, 17, 19], undefined, { seed: 300, hz: 3, seconds: 12 }, 0.88],
    ['are not taken for heartbeats', [13, 27, 29], 500, { seed: 303, hz: 3.5, seconds: 6 }, 0.95],
  ])('the fainter spikes of a planted run %s', async (_, people, rateHz, run, leastShare) => {
    const awake = joined(
      people.map((person) => openData(`healthy/Subject${person}.edf`)),
      rateHz,
    );
    const { recording, events } = runTrial(awake, run);
    const { searches, warnings } = await findSpikes(recording, {});
    expect(scoreOf(searches[0], events).recall).toBeGreaterThan(leastShare);
    expect(scoreOf(searches[0], events).precision).toBeGreaterThan(0.99);
    expect(warnings).toEqual([]);
  });

  test('the waves of rhythmic delta are no discharges', async () => {
    const [search] = (await findSpikes(openData('epilepsy/GRDA_sample1.edf'), {})).searches;
    expect(matchesAbove(search).length).toBeLessThanOrEqual(3);
  });

  test.each([[[15.82, 26.68, 28.08, 45.52, 48.43]], [[32.38]]])(
    'marks at %j s find no fewer than none',
    async (onsets) => {
      const recording = openData('epilepsy/GPD_sample2.edf');
      const marks = onsets.map((onset) => ({ onset, duration: 0, label: 'spike' }));
      const count = async (input) => matchesAbove((await findSpikes(recording, input)).searches[0]).length;
      expect(await count({ marks })).toBeGreaterThan(0.75 * (await count({})));
    },
  );
});
