import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../data.ts';

export const fixturePath = (...parts: string[]) => join(ROOT, 'test/fixtures', ...parts);

export const fixtureJson = (...parts: string[]) => JSON.parse(readFileSync(fixturePath(...parts), 'utf8'));

/** The folders that `make-fixtures.ts` wrote, oldest first. */
export const RELEASES = readdirSync(fixturePath())
  .filter((name) => existsSync(fixturePath(name, 'contents.json')))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
