import { lazyKernel } from './kernel.ts';

interface Images {
  multiply(a: number, b: number, c: number, rows: number, inner: number, columns: number): void;
  dot(a: number, b: number, count: number): number;
  transpose(from: number, to: number, rows: number, columns: number): void;
  solveBanded(factor: number, band: number, data: number, rows: number, columns: number): void;
  columnSquares(data: number, rows: number, columns: number, totals: number): void;
  sampleQuadratic(
    coefficients: number,
    rowBytes: number,
    sliceBytes: number,
    matrix: number,
    bounds: number,
    points: number,
    count: number,
    output: number,
  ): void;
  sampleQuarticRow(
    coefficients: number,
    rowBytes: number,
    sliceBytes: number,
    matrix: number,
    weights: number,
    first: number,
    end: number,
    y: number,
    z: number,
    output: number,
  ): void;
}

export const images = lazyKernel<Images>('images');
