import { lazyKernel } from './kernel.ts';

interface Vectors {
  addScaled(target: number, source: number, weight: number, count: number): void;
  polyphase(
    input: number,
    output: number,
    count: number,
    bank: number,
    taps: number,
    phases: number,
    first: number,
    step: number,
  ): void;
}

export const vectors = lazyKernel<Vectors>('vectors');
