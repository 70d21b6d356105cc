import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { matchOnsets } from '../../../../src/core/eeg/matching.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { matchesAbove } from '../../../../src/core/spikes/search.ts';
import spikes from '../../../../src/core/spikes/spikes.analysis.ts';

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
