/** Checks an installation where it stands. Each part is loaded inside its own check, so a missing one fails only that. */
import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { InstallationCheck } from '../../../shared/doctor/api.ts';
import { unwrap } from '../../../shared/outcome.ts';
import { explain } from '../../frame/failures.ts';
import { temporaryFolderBeside } from '../../frame/files/temporaries.ts';
import { installedPath } from '../../frame/installation.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import type { TaskMessage } from '../../frame/jobs/helper-threads.ts';
import { startWorkers } from '../../frame/jobs/threads.ts';
import knownAnswers, { KNOWN_ANSWERS } from './known-answers.task.ts';

function checkKernels(): string {
  const folder = installedPath('out', 'kernels');
  const names: string[] = JSON.parse(readFileSync(join(folder, 'names.json'), 'utf8'));
  const refused = names.filter((name) => !WebAssembly.validate(readFileSync(join(folder, `${name}.wasm`))));
  if (refused.length > 0)
    throw new Error(`Damaged, or beyond this processor, which needs SIMD: ${refused.join(', ')}.`);
  return `All ${names.length} are valid on this processor.`;
}

async function checkWorkers(): Promise<string> {
  const pool = startWorkers(1);
  try {
    unwrap(
      await pool.run({ task: knownAnswers.name, input: null } satisfies TaskMessage, { name: 'runTask' }),
    );
    return 'A worker thread started, and got the known answers.';
  } finally {
    await pool.destroy();
  }
}

async function checkSqlite(): Promise<string> {
  const { Library } = await import('../../frame/studies/library.ts');
  using folder = temporaryFolderBeside(join(tmpdir(), 'library'));
  const written = new Library(folder.path);
  written.log.note(null, 'Check');
  written.close();
  const read = new Library(folder.path, { readOnly: true });
  using database = read.database;
  if (read.log.entries(null).length !== 1) throw new Error('What was written could not be read back.');
  const { version } = database.get<{ version: string }>('SELECT sqlite_version() AS version')!;
  return `Version ${version} made a trial library and read it back.`;
}

async function checkFonts(): Promise<string> {
  const { renderPdf } = await import('../../frame/report/pdf.ts');
  const { warnings } = await renderPdf({
    title: 'Check',
    subject: 'µV',
    blocks: [{ kind: 'text', text: 'é Ω Ж' }],
  });
  if (warnings.length > 0) throw new Error(warnings.join(' '));
  if (!readdirSync(installedPath('out', 'renderer', 'assets')).some((name) => name.endsWith('.woff2')))
    throw new Error("The window's font is missing.");
  return "A trial PDF was set in Latin, Greek and Cyrillic, and the window's font is there.";
}

export default defineJob({
  name: 'doctor',
  async run(libraryFolder: string, context): Promise<InstallationCheck[]> {
    const all = Object.entries({
      Kernels: checkKernels,
      Workers: checkWorkers,
      SQLite: checkSqlite,
      Fonts: checkFonts,
      'Library folder': async () => (await import('./library-checks.ts')).checkFolder(libraryFolder),
      Library: async () => (await import('./library-checks.ts')).checkLibrary(libraryFolder),
      ...KNOWN_ANSWERS,
    });
    const checks: InstallationCheck[] = [];
    for (const [name, check] of all) {
      context.progress(checks.length / all.length, name);
      try {
        checks.push({ name, passed: true, detail: await check() });
      } catch (error) {
        checks.push({ name, passed: false, detail: explain(error).message });
      }
    }
    return checks;
  },
});
