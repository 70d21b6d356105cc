/** The model was fitted to these recordings, so this holds it in place. The bench measures it on people left out. */
import { describe, expect, test } from 'vitest';
import { matchOnsets } from '../../../../src/core/eeg/matching.ts';
import { doubtedAt, matchesAbove } from '../../../../src/core/spikes/search.ts';
import { hasData } from '../../../support/data.ts';
import { findSpikes } from '../../../support/planted-spikes.ts';
import { openData, patients } from '../../../support/spikes/people.ts';

describe.skipIf(!hasData)('in real EEG', () => {
  test('chewing gives next to nothing, and the reason', async () => {
    const [search] = (await findSpikes(openData('monitoring/PN09-1-between.edf'), {})).searches;
    expect(matchesAbove(search).length).toBeLessThanOrEqual(2);
    expect(doubtedAt(search, search.threshold, 20).map(({ doubt }) => doubt)).toContain('muscle');
  });

  test('most of a run of blunt discharges is found', async () => {
    const { recording, onsets } = patients().find(({ name }) => name === 'LPD_sample3')!;
    const found = matchesAbove((await findSpikes(recording, {})).searches[0]);
    const { pairs } = matchOnsets(
      found,
      onsets.map((onset) => ({ onset })),
      0.25,
    );
    expect(pairs.length).toBeGreaterThan(0.6 * onsets.length);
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
