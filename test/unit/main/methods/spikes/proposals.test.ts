import { expect, test } from 'vitest';
import { matchesAbove } from '../../../../../src/core/spikes/search.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { testApplication } from '../../../../support/application.ts';

test('a search proposes its finds with no further call, so a reloaded window loses none', async () => {
  await using app = await testApplication();
  const { recordingId } = app;
  const run = await app.call(runsApi.start, {
    recordingId,
    analysis: 'spikes',
    key: 'spike',
    parameters: {},
    input: {},
  });
  const found = matchesAbove(run.result.searches[0]);
  expect(found.length).toBeGreaterThan(0);
  const { events } = await app.call(eventsApi.list, { recordingId });
  expect(events).toMatchObject(found.map(({ onset }) => ({ onset, status: 'proposed', runId: run.id })));
});
