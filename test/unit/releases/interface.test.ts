import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../../support/data.ts';
import { fixtureJson, RELEASES } from '../../support/releases/fixtures.ts';
import { writeInputs } from '../../support/releases/inputs.ts';
import { flagsOf, jsonKeysOf, routesOf } from '../../support/releases/public-interface.ts';

const released = RELEASES.map((release) => fixtureJson(release, 'interface.json'));

/** What any release had, by command, so that each command runs once however many releases there are. */
function promised(part: 'flags' | 'keys') {
  const names = new Set(released.flatMap((described) => Object.keys(described[part])));
  return [...names].map((name) => [
    name,
    [...new Set(released.flatMap((described) => described[part][name] ?? []))],
  ]);
}

const missingFrom = (present: string[], wanted: string[]) => wanted.filter((item) => !present.includes(item));

const inputs = scratchFolder();
beforeAll(() => void writeInputs(inputs.path));
afterAll(() => inputs[Symbol.dispose]());

test.each(promised('flags'))('the command "%s" keeps its flags and their choices', async (command, flags) => {
  expect(missingFrom(await flagsOf(ROOT, command), flags)).toEqual([]);
});

test.each(promised('keys'))('"%s" keeps its JSON keys', async (line, keys) => {
  expect(missingFrom(await jsonKeysOf(ROOT, line, inputs.path), keys)).toEqual([]);
});

test('every released route still takes what it took, and needs nothing more', async () => {
  const routes = await routesOf(ROOT);
  for (const [name, { takes, needs }] of released.flatMap((described) => Object.entries(described.routes))) {
    expect(routes, name).toHaveProperty([name]);
    expect(missingFrom(routes[name].takes, takes), name).toEqual([]);
    expect(missingFrom(needs, routes[name].needs), name).toEqual([]);
  }
});
