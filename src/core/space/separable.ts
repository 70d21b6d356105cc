import { images } from '../kernels/images.ts';
import type { Point } from './affine.ts';

/** What happens along one axis, as a matrix from its voxels to `rows` new ones. */
export interface AxisOperator {
  rows: number;
  weights: Float32Array;
}

/**
 * Applies an operator along each axis. Every pass works on the slowest axis, where rows are long enough for SIMD,
 * and then turns the volume so that the next axis is the slowest. The result lies in the kernel's memory: copy it
 * before the kernel is used again.
 */
export function applySeparable(values: Float32Array, shape: Point, operators: AxisOperator[]): Float32Array {
  const kernel = images();
  const largest = shape.reduce((size, length, axis) => size * Math.max(length, operators[axis].rows), 1);
  const { volume, product, matrix } = kernel.scratch({
    volume: [Float32Array, largest],
    product: [Float32Array, largest],
    matrix: [Float32Array, Math.max(...operators.map(({ weights }) => weights.length))],
  });
  volume.set(values);
  let size = values.length;
  for (const axis of [2, 1, 0]) {
    const { rows, weights } = operators[axis];
    const columns = size / shape[axis];
    matrix.set(weights);
    kernel.call.multiply(
      matrix.byteOffset,
      volume.byteOffset,
      product.byteOffset,
      rows,
      shape[axis],
      columns,
    );
    kernel.call.transpose(product.byteOffset, volume.byteOffset, rows, columns);
    size = rows * columns;
  }
  return volume.subarray(0, size);
}
