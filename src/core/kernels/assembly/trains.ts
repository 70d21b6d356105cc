// The inner loops of the search for periodic discharges and rhythmic delta, on the signals of one block.
import { sampleAt, sizeOfRank, thinnedSizes } from './signals/samples';
import { slidingDots } from './signals/sliding-dots';

export { rmsOf } from './signals/samples';

// Of `count` samples that lie `step` apart. `work` has room for them and a vector.
export function medianSize(signal: usize, step: i32, count: i32, work: usize): f64 {
  thinnedSizes(signal, step, count, work);
  const upper = <f64>sizeOfRank(work, count, count >> 1);
  return count & 1 ? upper : (upper + <f64>sizeOfRank(work, count, (count >> 1) - 1)) / 2;
}

// The sum of the squares of every `step`th of `count` samples.
export function thinnedSquares(signal: usize, step: i32, count: i32): f32 {
  let total: f32 = 0;
  for (let at = 0; at < count; at += step) total += sampleAt(signal, at) * sampleAt(signal, at);
  return total;
}

// powers += weight × signal². The count is rounded up to 4.
export function addSquares(powers: usize, signal: usize, weight: f32, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const four = v128.load(signal + at);
    v128.store(
      powers + at,
      f32x4.relaxed_madd(f32x4.mul(four, f32x4.splat(weight)), four, v128.load(powers + at)),
    );
  }
}

// The root of the mean of each power and `reach` neighbours on each side, as far as there are any. The powers have
// that many zeros on each side. The count is rounded up to 4.
export function smoothedRoots(powers: usize, count: i32, reach: i32, roots: usize): void {
  for (let first = 0; first < count; first += 4, powers += 16, roots += 16) {
    let total = f32x4.splat(0);
    for (let away = -reach; away <= reach; away++) total = f32x4.add(total, v128.load(powers + 4 * away));
    const at = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
    const before = i32x4.min_s(at, i32x4.splat(reach));
    const from = i32x4.min_s(i32x4.sub(i32x4.splat(count), at), i32x4.splat(reach + 1));
    v128.store(roots, f32x4.sqrt(f32x4.div(total, f32x4.convert_i32x4_s(i32x4.add(before, from)))));
  }
}

// The autocorrelation of `count` samples, clipped at `limit`, at each of `lags` lags. `work` has room for the samples,
// the lags and four vectors.
export function clippedProducts(
  signal: usize,
  count: i32,
  limit: f32,
  lags: i32,
  work: usize,
  products: usize,
): void {
  const bytes = (<usize>count) << 2;
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(
      work + at,
      f32x4.pmax(f32x4.splat(-limit), f32x4.pmin(f32x4.splat(limit), v128.load(signal + at))),
    );
  memory.fill(work + bytes, 0, (<usize>(lags + 16)) << 2);
  slidingDots(work, products, lags, work, count, 1);
}
