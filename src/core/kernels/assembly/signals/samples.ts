// Measures of a few samples of f32, for the kernels that hold a block's signals.

export function sampleAt(signal: usize, at: i32): f32 {
  return load<f32>(signal + ((<usize>at) << 2));
}

export function totalOf(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

// Of samples `from` up to `to`, as far as a signal of `length` has them.
export function rmsOf(signal: usize, length: i32, from: f64, to: f64): f64 {
  const start = max(0, <i32>from);
  const count = min(length, <i32>to) - start;
  if (count <= 0) return 0;
  let at = signal + ((<usize>start) << 2);
  let squares = f32x4.splat(0);
  for (const end = at + ((<usize>(count & ~3)) << 2); at < end; at += 16)
    squares = f32x4.relaxed_madd(v128.load(at), v128.load(at), squares);
  const last = v128.and(v128.load(at), i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count & 3)));
  return sqrt(<f64>totalOf(f32x4.relaxed_madd(last, last, squares)) / <f64>count);
}

// How many of the values are under a limit. They must be padded with infinities to a whole vector.
export function countUnder(values: usize, count: i32, limit: f32): i32 {
  const limits = f32x4.splat(limit);
  let under = i32x4.splat(0);
  for (const end = values + ((<usize>count) << 2); values < end; values += 16)
    under = i32x4.sub(under, f32x4.lt(v128.load(values), limits));
  under = i32x4.add(under, i32x4.shuffle(under, under, 2, 3, 0, 1));
  return i32x4.extract_lane(under, 0) + i32x4.extract_lane(under, 1);
}

// Sorting would put it at `rank`: it is the largest that has no more than so many under it. None is negative, and
// there is room for a vector after them.
export function sizeOfRank(sizes: usize, count: i32, rank: i32): f32 {
  const end = sizes + ((<usize>count) << 2);
  v128.store(end, f32x4.splat(Infinity));
  let best = f32x4.splat(0);
  let above = f32x4.splat(Infinity);
  for (let at = sizes; at < end;) {
    const four = v128.load(at);
    const open = i32x4.bitmask(v128.and(f32x4.gt(four, best), f32x4.lt(four, above)));
    if (open === 0) at += 16;
    else {
      const size = sampleAt(at, ctz(open));
      if (countUnder(sizes, count, size) <= rank) best = f32x4.splat(size);
      else above = f32x4.splat(size);
    }
  }
  return f32x4.extract_lane(best, 0);
}

// Writes the sizes of `count` samples that lie `step` apart.
export function thinnedSizes(signal: usize, step: i32, count: i32, sizes: usize): void {
  for (const end = sizes + ((<usize>count) << 2); sizes < end; sizes += 4, signal += (<usize>step) << 2)
    store<f32>(sizes, abs(load<f32>(signal)));
}
