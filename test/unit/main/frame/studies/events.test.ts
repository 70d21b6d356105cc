import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { LIBRARY, READER_SETTING, settingsApi } from '../../../../../src/shared/api/session.ts';
import { studiesApi } from '../../../../../src/shared/api/studies.ts';
import { testApplication } from '../../../../support/application.ts';

const spike = (onset, more = {}) => ({ onset, duration: 0, label: 'spike', ...more });

function eventsOf({ call, recordingId }) {
  return {
    list: async () => (await call(eventsApi.list, { recordingId })).events,
    edit: (edit) => call(eventsApi.edit, { recordingId, description: 'Edit', ...edit }),
    propose: (events) => call(eventsApi.propose, { recordingId, proposalSet: 'spikes', runId: null, events }),
    undo: () => call(eventsApi.undo, { recordingId }),
    redo: () => call(eventsApi.redo, { recordingId }),
  };
}

test("a mark keeps its reader's name and any text, and is there after a restart", async () => {
  await using app = await testApplication();
  const { list, edit } = eventsOf(app);
  const label = `'); DROP TABLE events; -- <b>Σ</b>`;
  await app.call(settingsApi.set, { owner: LIBRARY, key: READER_SETTING, value: 'Reader A' });
  await edit({ add: [spike(3, { label, channels: ['F8'] })] });
  await app.restart();
  expect(await list()).toMatchObject([
    { onset: 3, label, channels: ['F8'], author: 'Reader A', status: 'marked' },
  ]);
});

test('hundreds of events in one edit are each stored as given', async () => {
  await using app = await testApplication({ seconds: 10 });
  const { list, edit } = eventsOf(app);
  const add = Array.from({ length: 450 }, (_, index) =>
    spike(index / 50, { score: index, comment: `${index}` }),
  );
  const { put } = await edit({ add });
  expect(await list()).toMatchObject(add);
  await edit({ update: put.map(({ id }) => ({ id, label: 'sharp wave' })) });
  expect(await list()).toMatchObject(add.map((event) => ({ ...event, label: 'sharp wave' })));
});

test('a rerun replaces undecided proposals and never overwrites a mark or a decision', async () => {
  await using app = await testApplication();
  const { list, edit, propose } = eventsOf(app);
  await edit({ add: [spike(5)] });
  const { put } = await propose([spike(5.02), spike(10), spike(20), spike(30)]);
  await edit({
    update: [
      { id: put[0].id, status: 'accepted', label: 'left temporal' },
      { id: put[1].id, status: 'rejected' },
    ],
  });
  await propose([spike(5), spike(10.01), spike(19.99), spike(40)]);
  expect((await list()).map(({ onset, status }) => [onset, status])).toEqual([
    [5, 'marked'],
    [10, 'accepted'],
    [20, 'rejected'],
    [40, 'proposed'],
  ]);
});

test('any run of edits is undone and redone through the same states, each bulk edit as one step', async () => {
  await using app = await testApplication();
  const { list, edit, undo, redo } = eventsOf(app);
  const step = fc.record({
    add: fc.array(fc.nat(59), { minLength: 1, maxLength: 5 }),
    every: fc.integer({ min: 1, max: 3 }),
    removes: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 5 }), async (steps) => {
      const states = [await list()];
      for (const { add, every, removes } of steps) {
        const ids = states
          .at(-1)
          .filter((_, index) => index % every === 0)
          .map(({ id }) => id);
        const change = removes
          ? { remove: ids }
          : { update: ids.map((id) => ({ id, onset: id % 50, status: 'accepted' })) };
        await edit({ add: add.map((onset) => spike(onset)), ...change });
        states.push(await list());
      }
      for (const state of states.slice(0, -1).reverse()) expect(await undo().then(list)).toEqual(state);
      for (const state of states.slice(1)) expect(await redo().then(list)).toEqual(state);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('an edit that fails part of the way changes nothing', async () => {
  await using app = await testApplication();
  const { list, edit } = eventsOf(app);
  await expect(edit({ add: [spike(1)], remove: [999] })).rejects.toThrow(/no longer exists/);
  expect(await list()).toEqual([]);
});

test("a file's annotations are read once, in the background, and Undo leaves them", async () => {
  await using app = await testApplication({ annotations: [{ onset: 2, duration: 0, label: 'Eyes closed' }] });
  const { list, undo } = eventsOf(app);
  await app.call(studiesApi.visit, { recordingId: app.recordingId });
  await vi.waitFor(async () => expect(await list()).toHaveLength(1), 60_000);
  await app.restart();
  await app.call(studiesApi.visit, { recordingId: app.recordingId });
  await expect(undo()).rejects.toThrow(/nothing to undo/);
  expect(await list()).toMatchObject([{ onset: 2, label: 'Eyes closed', origin: 'file' }]);
});

test('a moved file is noticed, and opening it again finds its study', async () => {
  await using app = await testApplication();
  const { recordingId } = app;
  const path = app.folder.file('moved.edf');
  renameSync(app.path, path);
  expect(await app.call(studiesApi.fileState, { recordingId })).toBe('missing');
  expect(await app.call(studiesApi.openFile, { path })).toMatchObject({ id: recordingId, path });
  expect(await app.call(studiesApi.fileState, { recordingId })).toBe('present');
});

test('a changed file is noticed, and is linked only when the reader accepts the change', async () => {
  await using app = await testApplication();
  const { recordingId, path } = app;
  appendFileSync(path, 'more');
  expect(await app.call(studiesApi.fileState, { recordingId })).toBe('changed');
  expect(await app.call(studiesApi.relink, { recordingId, path })).toEqual({ linked: false });
  expect(await app.call(studiesApi.relink, { recordingId, path, acceptChange: true })).toEqual({
    linked: true,
  });
});

test('a file that is not EEG is refused by name and adds no study', async () => {
  await using app = await testApplication();
  writeFileSync(app.folder.file('letter.edf'), 'Dear colleague');
  await expect(app.call(studiesApi.openFile, { path: app.folder.file('letter.edf') })).rejects.toThrow(
    /letter\.edf/,
  );
  expect(await app.call(studiesApi.list)).toHaveLength(1);
});

test('a proposal with a comment outlasts a rerun, and is not proposed twice', async () => {
  await using app = await testApplication({ seconds: 2 });
  const { list, edit, propose } = eventsOf(app);
  const { put } = await propose([spike(1, { score: 5 })]);
  await edit({ update: [{ id: put[0].id, comment: 'For the meeting' }] });
  for (const again of [[spike(1.01, { score: 6 })], []]) {
    await propose(again);
    expect(await list()).toMatchObject([{ onset: 1, comment: 'For the meeting', status: 'proposed' }]);
  }
});
