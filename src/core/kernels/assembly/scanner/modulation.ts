import { totalOf } from '../signals/samples';

function secondDifference(at: usize): v128 {
  const middle = v128.load(at);
  return f32x4.add(f32x4.sub(middle, v128.load(at - 4)), f32x4.sub(middle, v128.load(at, 4)));
}

// For each block of `size` samples, as far as it lies in [first, end), the products of two signals' second
// differences: signal with shape, signal with itself, and shape with itself. Each has a row of `blocks` in `sums`.
export function bendProducts(
  signal: usize,
  shape: usize,
  first: i32,
  end: i32,
  size: i32,
  blocks: i32,
  sums: usize,
): void {
  const pitch = (<usize>blocks) << 2;
  for (let block = 0; block < blocks; block++, sums += 4) {
    let cross = f32x4.splat(0);
    let own = cross;
    let theirs = cross;
    const last = min(end, (block + 1) * size);
    for (let i = max(first, block * size); i < last; i += 4) {
      const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(last - i));
      const seen = v128.and(inside, secondDifference(signal + ((<usize>i) << 2)));
      const expected = v128.and(inside, secondDifference(shape + ((<usize>i) << 2)));
      cross = f32x4.relaxed_madd(seen, expected, cross);
      own = f32x4.relaxed_madd(seen, seen, own);
      theirs = f32x4.relaxed_madd(expected, expected, theirs);
    }
    store<f32>(sums, totalOf(cross));
    store<f32>(sums + pitch, totalOf(own));
    store<f32>(sums + 2 * pitch, totalOf(theirs));
  }
}

// signal −= gain × shape, where the gain runs straight from each block's, at its middle, to the next block's.
export function subtractRamps(
  signal: usize,
  shape: usize,
  length: i32,
  gains: usize,
  size: i32,
  blocks: i32,
): void {
  for (let block = -1; block < blocks; block++) {
    const from = load<f32>(gains + ((<usize>max(0, block)) << 2));
    const slope = (load<f32>(gains + ((<usize>min(blocks - 1, block + 1)) << 2)) - from) / <f32>size;
    if (from === 0 && slope === 0) continue;
    const centre = block * size + (size >> 1);
    for (let i = max(0, centre), end = min(length, centre + size); i < end; i++) {
      const at = (<usize>i) << 2;
      store<f32>(
        signal + at,
        load<f32>(signal + at) - (from + slope * <f32>(i - centre)) * load<f32>(shape + at),
      );
    }
  }
}
