/** The command line: results on standard output, the rest on standard error, and exit 2 on bad input. */
import { availableParallelism } from 'node:os';
import { Command, CommanderError } from 'commander';
import { DEFAULT_SEED } from '../../../core/analysis.ts';
import { VERSION } from '../../../shared/product.ts';
import { explain } from '../../frame/failures.ts';
import { sweepAbandoned } from '../../frame/files/temporaries.ts';
import { loadKernelsFromInstallation } from '../../frame/installation.ts';
import { startHelperEarly } from '../../frame/jobs/helper-threads.ts';
import { MOST_THREADS, withThreads } from '../../frame/jobs/threads.ts';
import { COMMANDS } from './command-table.ts';
import { type CommandDefinition, numberOption } from './command.ts';
import { needsSecondThread, runInSecondThread, showOnTerminal } from './interruptible.ts';
import { holdYoungHeap, keepFreedMemory } from '../young-heap.ts';

interface CommonOptions {
  json?: boolean;
  threads: number;
  seed: number;
}

const EXIT_FAULT = 1;
const EXIT_BAD_INPUT = 2;

function onProgress(fraction: number, step = ''): void {
  holdYoungHeap();
  showOnTerminal(`\r\u001b[K${Math.round(100 * fraction)}% ${step}`);
}

function clearProgress(): void {
  showOnTerminal('\r\u001b[K');
}

function toJson(value: object): string {
  return JSON.stringify(value, (_, item: unknown) =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item,
  );
}

function addCommand(program: Command, name: string, definition: CommandDefinition<CommonOptions>): void {
  const command = program.command(name).description(definition.summary);
  definition.configure(command);
  const threads = Math.min(availableParallelism(), MOST_THREADS);
  command
    .option('--json', 'print the result as one JSON object')
    .addOption(
      numberOption('--threads <n>', 'threads to use', { min: 1, max: 256, whole: true }).default(threads),
    )
    .addOption(
      numberOption('--seed <n>', 'seed of all randomness', { min: 0, whole: true }).default(DEFAULT_SEED),
    )
    .action(async () => {
      sweepAbandoned();
      keepFreedMemory();
      // `--data-dir` and `--json` before the command's name count too; ignored, the first would choose another library.
      const { dataDir, json } = program.opts();
      const options = { dataDir, json, ...command.opts<CommonOptions>() };
      const output = await withThreads({ ...options, progress: onProgress }, async (context) =>
        definition.run(command.args, options, context),
      ).finally(clearProgress);
      process.stdout.write(`${options.json ? toJson(output.json) : output.text}\n`);
    });
}

/** A guess, made before the flags can be parsed. A wrong one costs only time. */
function willShareTasks(words: readonly string[]): boolean {
  return (
    COMMANDS[words[0]]?.sharesEarly === true &&
    availableParallelism() > 1 &&
    !/ (--threads[ =]1|--help|-h)( |$)/.test(words.join(' '))
  );
}

async function main(words: string[]): Promise<void> {
  if (needsSecondThread(words)) {
    process.exitCode = await runInSecondThread(words);
    return;
  }
  if (willShareTasks(words)) startHelperEarly();
  const program = new Command('interictal')
    .description('An offline workstation for epilepsy EEG and EEG-fMRI. With no command, opens the window.')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .argument('[file]', 'a recording to open')
    .option('--browser', 'serve the window to a browser on this computer, not Electron')
    .option('--no-open', 'with --browser, only print the address')
    .addOption(numberOption('--port <n>', 'with --browser, the port', { min: 0, max: 65_535, whole: true }))
    .option('--data-dir <dir>', 'where the studies are kept')
    .option('--json', 'print the address as JSON, as --browser always does')
    .action(async (file, options) =>
      (await import('./launch.ts')).launch(file, options, Object.keys(COMMANDS)),
    );
  const wantsHelp = words.some((word) => ['--help', '-h', 'help'].includes(word));
  for (const [name, { load }] of Object.entries(COMMANDS)) {
    // Loading only the command that was asked for keeps start-up short.
    if (words.includes(name) || (wantsHelp && !Object.hasOwn(COMMANDS, words[0])))
      addCommand(program, name, (await load()).default);
  }
  await program.helpCommand(true).parseAsync(words, { from: 'user' });
}

// A reader such as `head` may close the pipe before the end.
process.stdout.on('error', () => process.exit());
loadKernelsFromInstallation();
main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    return;
  }
  const { kind, message } = explain(error);
  process.stderr.write(`interictal: ${kind === 'internal' ? 'internal error: ' : ''}${message}\n`);
  if (process.env.INTERICTAL_DEBUG) console.error(error);
  process.exitCode = kind === 'input' ? EXIT_BAD_INPUT : EXIT_FAULT;
});
