/** The files that lie beside a recording's. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, parse, win32 } from 'node:path';

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Sets made on Windows name their files in any letter case, and macOS stores accents in another form. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}

export function endingOf(path: string): string {
  return extname(path).toLowerCase();
}

export function kindOfPath(path: string): 'file' | 'folder' | undefined {
  try {
    const found = statSync(path);
    return found.isFile() ? 'file' : found.isDirectory() ? 'folder' : undefined;
  } catch {
    return undefined;
  }
}

export function fileIn(folder: string, name: string): string | undefined {
  const exact = join(folder, name);
  if (kindOfPath(exact) === 'file') return exact;
  const match = namesIn(folder).find((other) => folded(other) === folded(name));
  return match && kindOfPath(join(folder, match)) === 'file' ? join(folder, match) : undefined;
}

/** The first file with the same base name and one of the endings. */
export function namesake(
  path: string,
  endings: readonly string[],
  base = parse(path).name,
): string | undefined {
  return endings
    .values()
    .map((ending) => fileIn(dirname(path), base + ending))
    .find(Boolean);
}

/** The file that a header names or, if the set was renamed, the one with the header's own base name. */
export function companion(
  path: string,
  stated: string | undefined,
  endings: string[],
  warnings: string[],
): string | undefined {
  const name = win32.basename(stated ?? '').replace('$b', () => parse(path).name);
  const named = name ? fileIn(dirname(path), name) : undefined;
  if (named) return named;
  const found = namesake(path, [...(extname(name) ? [extname(name)] : []), ...endings]);
  if (found && name)
    warnings.push(`The header names ${name}, which is missing, so ${basename(found)} is used instead.`);
  return found;
}
