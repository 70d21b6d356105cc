#!/usr/bin/env node
// Starts the command line on the Node 24 that ships with Interictal, whichever Node (20 or later) ran this file.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED_NODE = 24;
const program = new URL('../out/main/cli.js', import.meta.url);

function fail(message) {
  console.error(`interictal: ${message}`);
  process.exit(1);
}

function bundledNode() {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'));
    // On Windows `bin/node` is there too, but is no program.
    const node = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(node) ? node : undefined;
  } catch {
    return undefined;
  }
}

function relaunch() {
  const node = bundledNode();
  if (!node)
    fail(
      `Node ${NEEDED_NODE} is needed and its bundled copy is missing. Run "npm ci", or install Node ${NEEDED_NODE}.`,
    );
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: 'inherit',
    env: { ...process.env, INTERICTAL_LAUNCHER: String(process.pid) },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`${node} did not start: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

// A launcher that is killed outright cannot pass the signal on, and an orphan would keep the library locked.
function exitWithLauncher() {
  const launcher = Number(process.env.INTERICTAL_LAUNCHER);
  delete process.env.INTERICTAL_LAUNCHER;
  if (launcher) setInterval(() => process.ppid !== launcher && process.kill(process.pid), 100).unref();
}

if (!existsSync(program)) fail('this checkout is not built yet. Run "npm run build".');
if (parseInt(process.versions.node) < NEEDED_NODE) relaunch();
else {
  exitWithLauncher();
  const { directory } = module.enableCompileCache();
  // Worker threads use the cache only when the environment names it.
  if (directory) process.env.NODE_COMPILE_CACHE ??= directory;
  await import(program);
}
