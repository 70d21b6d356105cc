// Builds Interictal when npm installs or packs it. Plain JavaScript, since it may start on the system's Node 20.
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Never in global mode, whatever mode this script was started in. Gives what npm printed. */
function npm(...args) {
  return execFileSync(process.execPath, [process.env.npm_execpath, '--no-audit', '--no-fund', ...args], {
    env: { ...process.env, npm_config_global: 'false', npm_config_location: 'user' },
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
}

/**
 * For `npm install --global <git URL>`, npm means to install the build tools in a temporary clone, but passes
 * `--global` on. That installs no tools, and swaps the folder being installed into for a link to the clone, which is
 * soon deleted. So the folder is put back, the clone is built, and the dependencies lost in the swap are fetched again.
 */
function mendGlobalGitInstall() {
  const target = join(npm('root', '--global').trim(), manifest.name);
  const wasSwapped = existsSync(target) && realpathSync(target) === realpathSync('.');
  if (wasSwapped) {
    unlinkSync(target);
    mkdirSync(target, { recursive: true });
  }
  npm('ci', '--include=dev');
  if (!wasSwapped) return;
  rmSync(join(target, 'node_modules'), { recursive: true, force: true });
  const dependencies = { ...manifest.dependencies, ...manifest.peerDependencies };
  writeFileSync(join(target, 'package.json'), JSON.stringify({ dependencies }));
  npm('install', '--ignore-scripts', '--no-package-lock', '--prefix', target);
}

const isGlobal = process.env.npm_config_global === 'true' || process.env.npm_config_location === 'global';
if (isGlobal && basename(process.cwd()).startsWith('git-clone')) {
  // npm prepares a clone twice, the first time from inside the install that makes the swap.
  if (!process.env._PACOTE_NO_PREPARE_) mendGlobalGitInstall();
} else if (existsSync('node_modules/electron-vite')) {
  npm('run', 'build', '--', '--if-stale');
} else {
  console.error('Interictal was not built, because its build tools are not installed. Run "npm ci".');
  if (process.env.npm_command === 'pack') process.exitCode = 1;
}
