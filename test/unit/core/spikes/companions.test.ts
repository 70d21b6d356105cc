import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { matchOnsets } from '../../../../src/core/eeg/matching.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { matchesAbove } from '../../../../src/core/spikes/search.ts';
import spikes from '../../../../src/core/spikes/spikes.analysis.ts';
import { hasData } from '../../../support/data.ts';
import { findSpikes, fociOf, joined, trial } from '../../../support/planted-spikes.ts';
import { openData } from '../../../support/spikes/people.ts';

test('marks of a left temporal focus do not bring in a right frontal one', async () => {
  const { recording, events } = routineEeg({ seconds: 86_400, seed: 1, ecg: false });
  const seconds = 600;
  const start = { ...recording, durationSeconds: seconds, segments: [{ onset: 0, duration: seconds }] };
  const focus = (name: string) => events.filter(({ label, onset }) => label === name && onset < seconds);
  const input = { marks: focus('left temporal spike').slice(0, 15) };
  const request = { recording: start, parameters: spikes.parameters.parse({}), input };
  const found = matchesAbove((await spikes.run(request, inlineContext())).searches[0]);
  const share = (name: string) => matchOnsets(found, focus(name), 0.1).pairs.length / focus(name).length;
  expect(share('left temporal spike')).toBeGreaterThan(0.9);
  expect(share('right frontal spike')).toBe(0);
});

const calm = { foci: [], blinksPerMinute: 0, musclePerMinute: 0, popsPerMinute: 0, ecg: false };
const background = joined([routineEeg({ ...calm, seconds: 90, seed: 1, rateHz: 128 }).recording]);

test.each([
  ['F7', 'P3', 'on the same side'],
  ['T7', 'F3', 'next door'],
  ['Fz', 'O2', 'that mirrors a midline one'],
])('marks at %s do not bring in a focus at %s, %s', async (own, other) => {
  const foci = fociOf(`${own} 20 bells blob, ${other} 20 spikeWave blob`);
  const { recording, events, marks } = trial(background, { seed: 3, size: 12, foci });
  const found = matchesAbove((await findSpikes(recording, { marks: marks.slice(0, 5) })).searches[0]);
  const hits = (place: string) =>
    matchOnsets(
      found,
      events.filter(({ label }) => label === place),
      0.1,
    ).pairs.length;
  expect(hits(own)).toBeGreaterThan(17);
  expect(hits(other)).toBe(0);
});

test.skipIf(!hasData).each([0.75, 2.48, 5.03, 5.41])(
  'one mark at %s s of an absence finds nearly all that no mark does',
  async (onset) => {
    const recording = openData('epilepsy/absence.edf');
    const [alone, marked] = await Promise.all(
      [[], [{ onset, duration: 0, label: 'spike' }]].map(async (marks) =>
        matchesAbove((await findSpikes(recording, { marks })).searches[0]),
      ),
    );
    expect(alone).toHaveLength(15);
    expect(matchOnsets(marked, alone, 0.1).pairs.length).toBeGreaterThanOrEqual(12);
  },
);
