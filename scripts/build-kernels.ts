/** Compiles each AssemblyScript file in src/core/kernels/assembly to out/kernels/<name>.wasm. */
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
const SOURCES = 'src/core/kernels/assembly';
const OUTPUT = 'out/kernels';
const FLAGS = '-O3 --noAssert --runtime stub --enable simd,relaxed-simd --use abort= --initialMemory 1'.split(
  ' ',
);

export function modifiedAt(path: string): number {
  return statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export async function buildKernels(): Promise<void> {
  mkdirSync(join(ROOT, OUTPUT), { recursive: true });
  const files = readdirSync(join(ROOT, SOURCES)).filter((name) => name.endsWith('.ts'));
  const withParts = readdirSync(join(ROOT, SOURCES), { recursive: true, encoding: 'utf8' });
  // `doctor` looks for each of these.
  writeFileSync(
    join(ROOT, OUTPUT, 'names.json'),
    JSON.stringify(files.map((file) => file.replace(/\.ts$/, ''))),
  );
  // The window counts the modules, so none may stay from an earlier checkout.
  for (const name of readdirSync(join(ROOT, OUTPUT)).filter((one) => one.endsWith('.wasm')))
    if (!files.includes(name.replace(/\.wasm$/, '.ts'))) rmSync(join(ROOT, OUTPUT, name));
  // Kernels import one another, so a change to any makes them all stale.
  const changedAt = Math.max(...withParts.map((file) => modifiedAt(`${SOURCES}/${file}`)));
  for (const file of files) {
    const source = `${SOURCES}/${file}`;
    const target = `${OUTPUT}/${file.replace(/\.ts$/, '.wasm')}`;
    if (modifiedAt(target) > changedAt) continue;
    const { main: compile } = await import('assemblyscript/asc');
    const { error, stderr } = await compile([source, '--baseDir', ROOT, '--outFile', target, ...FLAGS]);
    if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);
  }
}

if (import.meta.main) await buildKernels();
