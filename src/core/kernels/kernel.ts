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
    const places = Object.entries(layout).map(([name, [type, length]]) => {
      const offset = end;
      end += Math.ceil((length * type.BYTES_PER_ELEMENT) / 16) * 16 + SLACK_BYTES;
      return { name, type, length, offset };
    });
    const missing = end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return Object.fromEntries(
      places.map(({ name, type, length, offset }) => [name, new type(this.memory.buffer, offset, length)]),
    ) as never;
  }
}

/** The thread's one instance of a kernel, compiled at first use. */
export function lazyKernel<Functions>(name: string): () => Kernel<Functions> {
  let kernel: Kernel<Functions> | undefined;
  return () => (kernel ??= new Kernel<Functions>(name));
}
