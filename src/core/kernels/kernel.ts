/**
 * Runs the WebAssembly SIMD kernels compiled from `assembly/`, one module a file. Core reads no files, so
 * each host says where the compiled modules are with `provideKernels` before any analysis runs.
 */

type KernelReader = (name: string) => Uint8Array<ArrayBuffer>;
type ArrayType<T> = {
  new (buffer: ArrayBuffer, offset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
};

const PAGE_BYTES = 65_536;
/** The first page holds a module's constants and stack. */
const SCRATCH_START = PAGE_BYTES;
/** Left free after each array, so that a kernel's last vector may reach past the end. */
const SLACK_BYTES = 64;

let readKernel: KernelReader | undefined;

export function provideKernels(reader: KernelReader): void {
  readKernel = reader;
}

function bytesFor(place: readonly [ArrayType<unknown>, number]): number {
  return Math.ceil((place[1] * place[0].BYTES_PER_ELEMENT) / 16) * 16 + SLACK_BYTES;
}

/** A module's functions and its scratch memory. Pass a scratch array to a function as its `byteOffset`. */
export class Kernel<Functions> {
  readonly call: Functions;
  private readonly memory: WebAssembly.Memory;

  constructor(name: string) {
    if (!readKernel) throw new Error(`The ${name} kernel was needed before provideKernels was called.`);
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readKernel(name)));
    this.call = exports as Functions;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /**
   * Lays arrays out in the module's memory: `scratch({ x: [Float32Array, n] })`. They are aligned for SIMD,
   * hold whatever was there before, and are valid until the next call.
   */
  scratch<Layout extends Record<string, readonly [ArrayType<unknown>, number]>>(
    layout: Layout,
  ): { [Name in keyof Layout]: Layout[Name][0] extends ArrayType<infer T> ? T : never } {
    let end = SCRATCH_START;
    for (const name in layout) end += bytesFor(layout[name]);
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    const { buffer } = this.memory;
    const arrays: Record<string, unknown> = {};
    let offset = SCRATCH_START;
    for (const name in layout) {
      const place = layout[name];
      arrays[name] = new place[0](buffer, offset, place[1]);
      offset += bytesFor(place);
    }
    return arrays as never;
  }
}

/** The thread's one instance of a kernel, compiled at first use. Each one more costs the window helper threads. */
export function lazyKernel<Functions>(name: string): () => Kernel<Functions> {
  let kernel: Kernel<Functions> | undefined;
  return () => (kernel ??= new Kernel<Functions>(name));
}

/** Copies `count` samples from `start` of each signal into rows that are `pitch` apart. */
export function loadRows(
  rows: Float32Array,
  pitch: number,
  signals: readonly Float32Array[],
  start: number,
  count: number,
): void {
  for (let row = 0; row < signals.length; row++) {
    const signal = signals[row];
    rows.set(count === signal.length ? signal : signal.subarray(start, start + count), row * pitch);
  }
}
