import { DatabaseSync } from 'node:sqlite';
import { expect, test } from 'vitest';
import { matchOnsets } from '../../../../../src/core/eeg/matching.ts';
import { matchesAbove } from '../../../../../src/core/spikes/search.ts';
import { eventsApi } from '../../../../../src/shared/api/events.ts';
import { runsApi } from '../../../../../src/shared/api/runs.ts';
import { encode } from '../../../../../src/shared/codec.ts';
import { searchNameOf } from '../../../../../src/shared/spikes/wording.ts';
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

test('one kind of search leaves the other’s proposals, and proposes none of them twice', async () => {
  await using app = await testApplication();
  const { recordingId } = app;
  const search = (key: string, input: object) =>
    app.call(runsApi.start, { recordingId, analysis: 'spikes', key, parameters: {}, input });
  const listed = async () => (await app.call(eventsApi.list, { recordingId })).events;
  const [best] = matchesAbove((await search('candidates', {})).result.searches[0]);
  await app.call(eventsApi.undo, { recordingId });

  await search('spike', { marks: [{ onset: best.onset, duration: 0, label: 'spike' }] });
  const similar = await listed();
  expect(new Set(similar.map(({ proposalSet }) => searchNameOf(proposalSet)))).toEqual(
    new Set(['Find similar']),
  );
  await search('candidates', {});
  const both = await listed();
  expect(both).toEqual(expect.arrayContaining(similar));
  const added = both.filter(({ proposalSet }) => searchNameOf(proposalSet) === 'Find candidates');
  expect(added.map(({ onset }) => onset)).toContain(best.onset);
  expect(matchOnsets(added, similar, 0.1).pairs).toEqual([]);
});

test('Find similar leaves the candidates that an earlier version stored in its set', async () => {
  await using app = await testApplication();
  const { recordingId } = app;
  const search = (input: object) =>
    app.call(runsApi.start, { recordingId, analysis: 'spikes', key: 'spike', parameters: {}, input });
  const listed = async () => (await app.call(eventsApi.list, { recordingId })).events;
  const { result } = await search({});
  delete result.searches[0].kind;
  {
    using database = new DatabaseSync(app.folder.file('library/studies.sqlite'));
    database.prepare(`UPDATE runs SET result = ?, version = 3 WHERE name = 'spikes'`).run(encode(result));
    database.exec(`UPDATE events SET proposalSet = 'spikes spike'`);
  }
  const stored = await listed();
  expect(stored.length).toBeGreaterThan(1);

  await search({ marks: [{ onset: stored[0].onset, duration: 0, label: 'spike' }] });
  const kept = (await listed()).filter(({ proposalSet }) => searchNameOf(proposalSet) === 'Find candidates');
  expect(kept.map(({ id }) => id)).toEqual(stored.map(({ id }) => id));
});
