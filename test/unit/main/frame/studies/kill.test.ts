import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { Random } from '../../../../../src/core/stats/random.ts';
import { Library } from '../../../../../src/main/frame/studies/library.ts';
import { describeFile } from '../../../../../src/main/frame/files/describe-file.ts';
import { RecordingFiles } from '../../../../../src/main/frame/studies/recording-files.ts';
import { ROOT, scratchFolder } from '../../../../support/data.ts';
import { writeSmallRecording } from '../../../../support/full-study.ts';

const LIBRARIES = 2;
const KILLS_EACH = 50;
const LONGEST_LIFE_MS = 30;

function withLibrary<T>(folder: string, work: (library: Library) => T) {
  const library = new Library(folder);
  try {
    return work(library);
  } finally {
    library.close();
  }
}

/** Gives the last step that the editor acknowledged. */
async function editAndKill(editor: string, args: string[], lifeMs: number) {
  const child = spawn(process.execPath, [editor, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  await Promise.race([once(child.stdout, 'data'), closed]);
  await sleep(lifeMs);
  expect(child.kill('SIGKILL')).toBe(true);
  await closed;
  return Number(printed.split('\n').at(-2));
}

test('killed at 100 random moments, it loses no acknowledged edit and keeps no half of one', async () => {
  using scratch = scratchFolder();
  // The library is bundled alone, since starting the whole application 100 times would take a minute.
  symlinkSync(join(ROOT, 'node_modules'), scratch.file('node_modules'), 'junction');
  const options = { ssr: join(import.meta.dirname, 'endless-editor.ts'), outDir: scratch.file('editor') };
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true, external: ['better-sqlite3'] },
    build: { ...options, rolldownOptions: { output: { entryFileNames: 'editor.mjs' } } },
  });
  writeSmallRecording(scratch.file('simulated.edf'));

  const torment = async (index: number) => {
    const [folder, random] = [scratch.file(`library-${index}`), new Random(1, index)];
    const { id, studyId } = withLibrary(folder, (library) => {
      const recording = new RecordingFiles(library).link(describeFile(scratch.file('simulated.edf')));
      library.events.edit(recording.id, {
        description: 'Start',
        add: [{ onset: 0, duration: 0, label: 'counter' }],
      });
      return recording;
    });
    for (let kill = 0; kill < KILLS_EACH; kill++) {
      const lifeMs = random.between(0, LONGEST_LIFE_MS);
      const acknowledged = await editAndKill(scratch.file('editor', 'editor.mjs'), [folder, id], lifeMs);
      withLibrary(folder, ({ events, log }) => {
        const onsets = events.all(id).map(({ onset }) => onset);
        // The step under way may have reached the disk just before it could be acknowledged.
        expect(onsets[0]).toBeOneOf([acknowledged, acknowledged + 1]);
        expect(onsets).toEqual(Array(21).fill(onsets[0]));
        expect(log.entries(studyId).filter(({ action }) => action === 'Step')).toHaveLength(onsets[0]);
      });
    }
  };
  await Promise.all(Array.from({ length: LIBRARIES }, (_, index) => torment(index)));
}, 300_000);
