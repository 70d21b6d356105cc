/** Fails when folders of src import one another in a circle. The linter's own rule sees only circles of files. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

const SOURCE = join(import.meta.dirname, '../src');
const RELATIVE_IMPORT = /(?:from|import)\s*\(?\s*'(\.[^'?]+)/g;

/** For each folder, the sibling folders that it imports, each with one import that does so. */
type Imports = Map<string, Map<string, string>>;

/** The two sibling folders at which the paths part. None where either file lies in the folder that holds both. */
function partingFolders(file: string, imported: string): [string, string] | undefined {
  const [from, to] = [file, imported].map((path) => path.split('/').slice(0, -1));
  const depth = from.findIndex((name, level) => name !== to[level]);
  if (depth < 0 || depth >= to.length) return undefined;
  return [from.slice(0, depth + 1).join('/'), to.slice(0, depth + 1).join('/')];
}

function readImports(): Imports {
  const imports: Imports = new Map();
  for (const name of readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })) {
    if (!/\.tsx?$/.test(name)) continue;
    const file = name.replaceAll(sep, '/');
    for (const [, specifier] of readFileSync(join(SOURCE, name), 'utf8').matchAll(RELATIVE_IMPORT)) {
      const imported = posix.join(posix.dirname(file), specifier);
      const [from, to] = partingFolders(file, imported) ?? [];
      if (from && to)
        imports.set(from, (imports.get(from) ?? new Map()).set(to, `${file} imports ${imported}`));
    }
  }
  return imports;
}

/** The imports of the shortest way from a folder back to itself. */
function circleFrom(start: string, imports: Imports): string[] | undefined {
  const ways = new Map<string, string[]>([[start, []]]);
  for (const [folder, way] of ways) {
    for (const [next, example] of imports.get(folder) ?? []) {
      if (next === start) return [...way, example];
      if (!ways.has(next)) ways.set(next, [...way, example]);
    }
  }
  return undefined;
}

const imports = readImports();
const circles = new Set(
  [...imports.keys()].flatMap((folder) => circleFrom(folder, imports)?.sort().join('\n  ') ?? []),
);
for (const circle of circles)
  console.error(`Folders import each other; move what they share down:\n  ${circle}`);
if (circles.size > 0) process.exitCode = 1;
