import { readFileSync } from 'node:fs';
import { provideKernels } from '../../src/core/kernels/kernel.ts';

provideKernels((name) => readFileSync(new URL(`../../out/kernels/${name}.wasm`, import.meta.url)));
