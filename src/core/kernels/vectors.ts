import { lazyKernel } from './kernel.ts';

interface Vectors {
  addScaled(target: number, source: number, weight: number, count: number): void;
}

export const vectors = lazyKernel<Vectors>('vectors');
