/** Runs dcm2niix (Li et al. 2016), compiled to WebAssembly, on a file system in memory. */
import { readFileSync } from 'node:fs';
import { readBytes } from '../../../core/formats/bytes.ts';
import { withFile } from '../files/file-source.ts';
import type { ImageWithSidecar } from './write-image.ts';

interface Program {
  callMain(args: string[]): number;
  FS: {
    mkdir(path: string): void;
    writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array<ArrayBuffer>;
  };
}

/** Uncompressed, with a BIDS sidecar that leaves out who the patient is. */
const FLAGS = ['-z', 'n', '-b', 'y', '-ba', 'y', '-f', 'image'];

/** The package's entry is a wrapper for browsers; the program itself lies beside it. */
function packageFile(name: string): URL {
  return new URL(name, import.meta.resolve('@niivue/dcm2niix'));
}

let compiled: WebAssembly.Module | undefined;

/** A fresh one each time: its memory never shrinks, and it keeps state between runs. */
async function start(print: (line: string) => void): Promise<Program> {
  const module = (compiled ??= new WebAssembly.Module(readFileSync(packageFile('dcm2niix.jpeg.wasm'))));
  const { default: create } = await import(/* @vite-ignore */ packageFile('dcm2niix.jpeg.js').href);
  return create({
    noInitialRun: true,
    print,
    printErr: print,
    instantiateWasm: (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) =>
      done(new WebAssembly.Instance(module, imports)),
  });
}

/** The images that the files make, largest first, and the converter's first complaint. */
export async function dcm2niix(
  paths: readonly string[],
  progress: (fraction: number) => void = () => {},
): Promise<{ images: ImageWithSidecar[]; complaint: string | undefined }> {
  const lines: string[] = [];
  const { FS, callMain } = await start((line) => lines.push(line));
  FS.mkdir('/in');
  FS.mkdir('/out');
  paths.forEach((path, index) => {
    progress(index / paths.length);
    FS.writeFile(`/in/${index}.dcm`, withFile(path, readBytes), { canOwn: true });
  });
  // It sets the exit code of the whole process when it ends.
  const { exitCode } = process;
  try {
    callMain([...FLAGS, '-o', '/out', '/in']);
  } catch (error) {
    return { images: [], complaint: String(error) };
  } finally {
    process.exitCode = exitCode;
  }
  const names = FS.readdir('/out');
  const images = names
    .filter((name) => name.endsWith('.nii') && names.includes(name.replace(/nii$/, 'json')))
    .map((name) => ({
      nifti: FS.readFile(`/out/${name}`),
      sidecar: parseSidecar(FS.readFile(`/out/${name.replace(/nii$/, 'json')}`)),
    }))
    .sort((a, b) => b.nifti.length - a.nifti.length);
  return { images, complaint: lines.find((line) => /error|unsupported|unable/i.test(line))?.trim() };
}

/** Text from the scanner goes into it unescaped at times, and a number that is not one as `nan`. */
function parseSidecar(bytes: Uint8Array): Record<string, unknown> {
  const text = new TextDecoder()
    .decode(bytes)
    .replaceAll(/\p{Cc}/gu, ' ')
    .replaceAll(/(?<=[:,[]\s*)-?(nan|inf)\b(?=\s*[,\]}])/g, 'null');
  try {
    return JSON.parse(text);
  } catch {
    return {};
  }
}
