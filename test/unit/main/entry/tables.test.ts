import { globSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../../../src/main/entry/cli/command-table.ts';
import { handlerOf } from '../../../../src/main/entry/handler-table.ts';
import { JOBS, TASKS } from '../../../../src/main/entry/worker-tables.ts';
import { ANALYSES } from '../../../../src/main/frame/jobs/analyses.ts';
import { ROOT } from '../../../support/data.ts';
import { routesOf } from '../../../support/releases/public-interface.ts';

test.each([
  ['**/*.analysis.ts', ANALYSES],
  ['**/*.job.ts', JOBS],
  ['**/*.task.ts', TASKS],
  ['main/entry/cli/commands/*.ts', COMMANDS],
])('every %s has a row under its own name', (pattern, table) => {
  const names = globSync(`src/${pattern}`, { cwd: ROOT }).map((path) => basename(path).split('.')[0]);
  expect(Object.keys(table).sort()).toEqual(names.sort());
});

test('every route has a handler', async () => {
  for (const name of Object.keys(await routesOf(ROOT)))
    expect((await handlerOf(name)).endpoint.name).toBe(name);
  await expect(handlerOf('studies.absent')).rejects.toThrow('There is no call named studies.absent.');
});
