import { expect, test, vi } from 'vitest';
import { DEMO_RUN, demoRunSpikes } from '../../../../../src/core/simulate/demo-study.ts';
import { demoApi } from '../../../../../src/shared/api/demo.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';

test('the demo opens on its routine EEG, gains the rest, is made once, and knows its true events', async () => {
  await using app = await testApplication({ seconds: 10 });
  const first = await app.call(demoApi.open);
  expect(first).toMatchObject({ name: 'Routine EEG', header: { simulated: true } });

  const scanner = await vi.waitFor(
    async () => {
      const [, demo] = await app.call(studiesApi.list);
      expect(demo.recordings).toHaveLength(4);
      return demo.recordings[1];
    },
    { timeout: 120_000, interval: 250 },
  );
  expect((await app.call(demoApi.open)).id).toBe(first.id);

  const recordingId = scanner.id;
  await app.call(demoApi.markTruth, { recordingId });
  expect(await app.call(demoApi.markTruth, { recordingId })).toBe(0);
  const { events } = await app.call(eventsApi.list, { recordingId });
  const [{ onset, label }] = demoRunSpikes();
  expect(events).toContainEqual(
    expect.objectContaining({ label, onset: expect.closeTo(DEMO_RUN.firstVolumeSeconds + onset, 3) }),
  );
});
