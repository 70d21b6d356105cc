/** A work list of 5,000 studies: one analysed study, copied in the database under other names. */
import Sqlite from 'better-sqlite3';
import { scratchFolder } from '../support/data.ts';
import { launchChromium, startServer } from '../support/window.ts';
import { figure, interictal } from './harness.ts';
import { routineFile } from './recordings.ts';

const STUDIES = 5000;

using library = scratchFolder();
interictal('add', routineFile(0.05).path, '--data-dir', library.path);
const database = new Sqlite(library.file('studies.sqlite'));
database.exec(`
  CREATE TEMP TABLE copies AS WITH RECURSIVE counter(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM counter WHERE n < ${STUDIES})
    SELECT n, lower(hex(randomblob(18))) AS study, lower(hex(randomblob(18))) AS recording FROM counter;
  INSERT INTO studies SELECT study, json_set(patient, '$.name', 'Subject ' || n, '$.code', 'H-' || n), simulated, createdAt
    FROM copies, studies;
  INSERT INTO recordings SELECT recording, study, NULL, name || n, path, fingerprint || n, corrections, header, 1, openedAt, 0
    FROM copies, recordings;
  INSERT INTO workList SELECT study, n % 10 = 0, '', NULL, summary FROM copies, workList;
  INSERT INTO firstPasses SELECT recording, state, queuedAt, 0, notes, '[]' FROM copies, firstPasses;
`);
database.close();

const server = await startServer(library.path);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const secondsUntil = async (act, text) => {
    const started = performance.now();
    await act();
    await page.waitForFunction((wanted) => document.body.textContent.includes(wanted), text);
    return (performance.now() - started) / 1000;
  };
  const opening = await secondsUntil(() => page.goto(server.url, { waitUntil: 'commit' }), '5,000 studies');
  figure('From an empty window to a list of 5,000 studies', opening, 's', { atMost: 1 });
  const searching = await secondsUntil(() => page.getByLabel('Search studies').fill('h-4321'), '1 study');
  figure('  a search of them', searching, 's', { atMost: 1 });
} finally {
  await browser.close();
  await server.stop();
}
