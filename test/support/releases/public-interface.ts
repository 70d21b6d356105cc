/** What a program written against a release can rely on: its commands, flags, JSON keys and routes. */
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { z } from 'zod';

/** Run in order, in a folder that `writeInputs` has filled. */
const COMMAND_LINES = [
  'info routine.edf',
  'samples routine.edf --channel 0 --to 1',
  'events spikes.tsv --recording routine.edf',
  'export routine.edf --out cut.edf --to 10 --anonymise',
  'spikes routine.edf',
  'spikes routine.edf --marks spikes.tsv --method matched',
  'spikes routine.edf --marks spikes.tsv',
  'sort routine.edf --events spikes.tsv',
  'gpfa sleep-1.edf',
  'bursts sleep-1.edf',
  'spindles sleep-1.edf',
  'clean scanner.edf --out clean.edf',
  'fmri bold.nii --events bold.tsv --out maps --t1 t1.nii --cluster-rule corrected',
  'alpha healthy-1.edf',
  'reference healthy-1.edf healthy-2.edf --out reference.json',
  'network routine.edf --permutations 100 --least-seconds 20',
  'cohort participants.tsv --analysis bursts --out cohort --clusters 3 --shuffles 100',
  'agreement spikes.tsv spikes.tsv',
  'report healthy-1.edf --out report.pdf',
  'artefacts routine.edf',
  'patterns sleep-1.edf',
  'slowing routine.edf',
  'trends routine.edf',
  'source routine.edf --events foci.tsv',
  'add sleep-2.edf --data-dir added',
  'studies --data-dir added',
];

async function run(checkout: string, words: string[], cwd?: string) {
  const launcher = join(checkout, 'bin/interictal.js');
  const options = { cwd, maxBuffer: 2 ** 28 };
  return (await promisify(execFile)(process.execPath, [launcher, ...words], options)).stdout;
}

/** Such as `maps[].clusters[].pFwe`. */
function keyPaths(value: unknown, path = ''): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    const inner = path ? `${path}.${key}` : key;
    return [inner, ...keyPaths(item, inner)];
  });
}

export async function jsonKeysOf(checkout: string, line: string, folder: string) {
  return [...new Set(keyPaths(JSON.parse(await run(checkout, [...line.split(' '), '--json'], folder))))];
}

/** Each flag, and each of its choices as `--flag=choice`. The empty command opens the window. */
export async function flagsOf(checkout: string, command: string) {
  const help = await run(checkout, command ? [command, '--help'] : ['--help']);
  return help.split(/\n {2}(?=-)/).flatMap((entry) => {
    const flag = /^(?:-\w, )?(--[\w-]+)/.exec(entry)?.[1];
    const choices = /choices: ([^;)]+?)(?:, default|[;)])/.exec(entry.replace(/\s+/g, ' '))?.[1];
    const values = choices?.replaceAll('"', '').split(', ') ?? [];
    return flag ? [flag, ...values.map((value) => `${flag}=${value}`)] : [];
  });
}

export async function commandsOf(checkout: string) {
  const listing = (await run(checkout, ['--help'])).split('Commands:')[1];
  return [...listing.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name).filter((name) => name !== 'help');
}

/** The keys that each route takes, and those of them that it cannot do without. */
export async function routesOf(checkout: string) {
  const shared = join(checkout, 'src/shared');
  const routes: Record<string, { takes: string[]; needs: string[] }> = {};
  for (const file of readdirSync(shared, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!/api.*\.ts$/.test(file)) continue;
    const exported = Object.entries(await import(pathToFileURL(join(shared, file)).href));
    for (const [, topic] of exported.filter(([name]) => name.endsWith('Api'))) {
      for (const { name, input } of Object.values(topic)) {
        const { properties = {}, required = [] } = z.toJSONSchema(input, {
          io: 'input',
          unrepresentable: 'any',
        });
        routes[name] = { takes: Object.keys(properties), needs: required };
      }
    }
  }
  return routes;
}

export async function describeInterface(checkout: string, folder: string) {
  const [flags, keys] = [{}, {}];
  for (const command of ['', ...(await commandsOf(checkout))])
    flags[command] = await flagsOf(checkout, command);
  for (const line of COMMAND_LINES.filter((words) => words.split(' ')[0] in flags))
    keys[line] = await jsonKeysOf(checkout, line, folder);
  return { flags, keys, routes: await routesOf(checkout) };
}
