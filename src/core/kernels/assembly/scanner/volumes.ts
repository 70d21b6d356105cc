import { both, pairAt } from './lanes';

// For each bin, the median power of the step to the next row from the `pairs` rows whose byte offsets are in
// `firsts`; of an even number, the higher of the middle two. It is stored for both parts of the bin. `work` holds
// `pairs` vectors.
export function medianStepPowers(
  rows: usize,
  pitch: usize,
  firsts: usize,
  pairs: i32,
  medians: usize,
  work: usize,
): void {
  const end = work + ((<usize>pairs) << 4);
  for (let bins: usize = 0; bins < pitch; bins += 32) {
    // Four bins at a time, one in each lane, each power sorted into place as it is found.
    for (let last = work, first = firsts; last < end; last += 16, first += 4) {
      const at = rows + load<u32>(first) + bins;
      const low = f32x4.sub(v128.load(at), v128.load(at + pitch));
      const high = f32x4.sub(v128.load(at, 16), v128.load(at + pitch, 16));
      const real = f32x4.shuffle(low, high, 0, 2, 4, 6);
      const imaginary = f32x4.shuffle(low, high, 1, 3, 5, 7);
      let power = f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary));
      for (let place = work; place < last; place += 16) {
        const held = v128.load(place);
        v128.store(place, f32x4.pmin(held, power));
        power = f32x4.pmax(power, held);
      }
      v128.store(last, power);
    }
    const middle = v128.load(work + ((<usize>(pairs >> 1)) << 4));
    v128.store(medians + bins, f32x4.shuffle(middle, middle, 0, 0, 1, 1));
    v128.store(medians + bins, f32x4.shuffle(middle, middle, 2, 2, 3, 3), 16);
  }
}

// Takes from one bin of every row as much of its neighbours' weighted mean as helps to predict it, if that is
// `leastEvidence` standard errors. Each row has four f64 in `windows`: its weight, its first neighbour, the end of
// its neighbours, and one over their weight without its own. `work` holds 2 × count + 1 pairs of f64.
export function subtractNeighbours(
  bin: usize,
  count: i32,
  pitch: usize,
  windows: usize,
  leastEvidence: f64,
  work: usize,
): void {
  const means = work + ((<usize>count + 1) << 4);
  let total = f64x2.splat(0);
  v128.store(work, total);
  for (let v: usize = 0; v < <usize>count; v++) {
    total = f64x2.add(total, f64x2.mul(v128.load64_splat(windows + (v << 5)), pairAt(bin + v * pitch)));
    v128.store(work + (v << 4), total, 16);
  }
  let cross = f64x2.splat(0);
  let own = cross;
  let theirs = cross;
  for (let v: usize = 0; v < <usize>count; v++) {
    const window = windows + (v << 5);
    const weight = v128.load64_splat(window);
    const value = pairAt(bin + v * pitch);
    const weighted = f64x2.mul(weight, value);
    const before = v128.load(work + ((<usize>(<i32>load<f64>(window, 8))) << 4));
    const through = v128.load(work + ((<usize>(<i32>load<f64>(window, 16))) << 4));
    const mean = f64x2.mul(f64x2.sub(f64x2.sub(through, before), weighted), v128.load64_splat(window, 24));
    v128.store(means + (v << 4), mean);
    cross = f64x2.relaxed_madd(weighted, mean, cross);
    own = f64x2.relaxed_madd(weighted, value, own);
    theirs = f64x2.relaxed_madd(f64x2.mul(weight, mean), mean, theirs);
  }
  if (!(both(cross) > leastEvidence * sqrt((both(own) * both(theirs)) / <f64>count))) return;
  const share = f64x2.splat(min<f64>(1, both(cross) / both(theirs)));
  for (let v: usize = 0; v < <usize>count; v++) {
    const left = f64x2.sub(pairAt(bin + v * pitch), f64x2.mul(share, v128.load(means + (v << 4))));
    v128.store64_lane(bin + v * pitch, f32x4.demote_f64x2_zero(left), 0);
  }
}
