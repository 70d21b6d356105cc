// Writes `base` plus a weighted sum of rows. Each of the terms is a row's address and an f32. The count is rounded
// up to 16, so rows need slack at their ends.
export function weightedSum(target: usize, base: usize, terms: usize, termCount: i32, count: i32): void {
  const end = terms + ((<usize>termCount) << 3);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 64) {
    let a = v128.load(base + at, 0);
    let b = v128.load(base + at, 16);
    let c = v128.load(base + at, 32);
    let d = v128.load(base + at, 48);
    for (let term = terms; term < end; term += 8) {
      const from = load<usize>(term) + at;
      const weight = v128.load32_splat(term, 4);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from, 0)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    v128.store(target + at, a, 0);
    v128.store(target + at, b, 16);
    v128.store(target + at, c, 32);
    v128.store(target + at, d, 48);
  }
}

// Adds the dot product of each row with itself and with each earlier one to `sums`, as f64 in the order of a lower
// triangle. A row is `rowBytes` long, a multiple of 32.
export function addProducts(rows: usize, count: i32, rowBytes: usize, sums: usize): void {
  for (let own = rows, left = count; left > 0; left--, own += rowBytes) {
    for (let other = rows; other <= own; other += rowBytes, sums += 8) {
      let even = f32x4.splat(0);
      let odd = even;
      for (let at: usize = 0; at < rowBytes; at += 32) {
        even = f32x4.relaxed_madd(v128.load(own + at), v128.load(other + at), even);
        odd = f32x4.relaxed_madd(v128.load(own + at, 16), v128.load(other + at, 16), odd);
      }
      const four = f32x4.add(even, odd);
      const two = f64x2.add(
        f64x2.promote_low_f32x4(four),
        f64x2.promote_low_f32x4(i64x2.shuffle(four, four, 1, 1)),
      );
      store<f64>(sums, load<f64>(sums) + f64x2.extract_lane(two, 0) + f64x2.extract_lane(two, 1));
    }
  }
}

// Writes the sum of the squares of `count` samples, a multiple of 8, and then the largest square, as f32.
// A NaN shows in the sum alone.
export function squares(samples: usize, count: i32, to: usize): void {
  let even = f32x4.splat(0);
  let odd = even;
  let most = even;
  for (const end = samples + ((<usize>count) << 2); samples < end; samples += 32) {
    const a = f32x4.mul(v128.load(samples), v128.load(samples));
    const b = f32x4.mul(v128.load(samples, 16), v128.load(samples, 16));
    even = f32x4.add(even, a);
    odd = f32x4.add(odd, b);
    most = f32x4.pmax(most, f32x4.pmax(f32x4.pmax(f32x4.splat(0), a), b));
  }
  v128.store(to, f32x4.add(even, odd));
  store<f32>(to, load<f32>(to) + load<f32>(to, 4) + load<f32>(to, 8) + load<f32>(to, 12));
  v128.store(to, most, 4);
  store<f32>(to, max(max(load<f32>(to, 4), load<f32>(to, 8)), max(load<f32>(to, 12), load<f32>(to, 16))), 4);
}

// Writes three frames: each lane's sum, least and greatest of `count` samples, a multiple of 4. A NaN shows in
// the sum alone.
export function extent(samples: usize, count: i32, to: usize): void {
  let total = f32x4.splat(0);
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  for (const end = samples + ((<usize>count) << 2); samples < end; samples += 16) {
    const four = v128.load(samples);
    total = f32x4.add(total, four);
    low = f32x4.pmin(low, four);
    high = f32x4.pmax(high, four);
  }
  v128.store(to, total);
  v128.store(to, low, 16);
  v128.store(to, high, 32);
}
