// The inner loops of gradient removal. A matrix is `count` rows of f32, `pitch` bytes apart; a spectrum holds the
// real and imaginary part of each bin in turn.
import { forward, inverse, transpose } from './fft';

function pairAt(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

function both(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function allFour(four: v128): f32 {
  const halves = f32x4.add(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

// total = Σ scores[v] × row v. The pitch is a multiple of 16.
export function combineRows(rows: usize, count: i32, pitch: usize, scores: usize, total: usize): void {
  memory.fill(total, 0, pitch);
  for (let v = 0; v < count; v++, rows += pitch, scores += 4) {
    const score = v128.load32_splat(scores);
    for (let at: usize = 0; at < pitch; at += 16) {
      v128.store(total + at, f32x4.relaxed_madd(score, v128.load(rows + at), v128.load(total + at)));
    }
  }
}

// row v −= scores[v] × waveform.
export function subtractFromRows(
  rows: usize,
  count: i32,
  pitch: usize,
  scores: usize,
  waveform: usize,
): void {
  for (let v = 0; v < count; v++, rows += pitch, scores += 4) {
    const score = f32x4.neg(v128.load32_splat(scores));
    for (let at: usize = 0; at < pitch; at += 16) {
      v128.store(rows + at, f32x4.relaxed_madd(score, v128.load(waveform + at), v128.load(rows + at)));
    }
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

// For each row, over the `bins` bins from the given addresses, seven f64: the artefact's energy, and the residual's
// complex product with it in place, `away` bytes higher, and as many lower.
export function projectRows(
  residuals: usize,
  artefacts: usize,
  count: i32,
  pitch: usize,
  bins: i32,
  away: usize,
  sums: usize,
): void {
  for (let v = 0; v < count; v++, residuals += pitch, artefacts += pitch, sums += 56) {
    let energy = f64x2.splat(0);
    let here = energy;
    let above = energy;
    let below = energy;
    for (let at: usize = 0; at < (<usize>bins) << 3; at += 8) {
      const artefact = pairAt(artefacts + at);
      const real = f64x2.shuffle(artefact, artefact, 0, 0);
      const imaginary = f64x2.mul(f64x2.shuffle(artefact, artefact, 1, 1), f64x2(1, -1));
      energy = f64x2.relaxed_madd(artefact, artefact, energy);
      here = f64x2.add(here, timesConjugate(pairAt(residuals + at), real, imaginary));
      above = f64x2.add(above, timesConjugate(pairAt(residuals + at + away), real, imaginary));
      below = f64x2.add(below, timesConjugate(pairAt(residuals + at - away), real, imaginary));
    }
    store<f64>(sums, both(energy));
    v128.store(sums, here, 8);
    v128.store(sums, above, 24);
    v128.store(sums, below, 40);
  }
}

function timesConjugate(value: v128, real: v128, imaginary: v128): v128 {
  return f64x2.relaxed_madd(f64x2.shuffle(value, value, 1, 0), imaginary, f64x2.mul(value, real));
}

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
    store<f32>(sums, allFour(cross));
    store<f32>(sums + pitch, allFour(own));
    store<f32>(sums + 2 * pitch, allFour(theirs));
  }
}

// For each row, Σ weights × row × other as an f64. The others are `otherPitch` apart, which may be 0.
export function rowProducts(
  rows: usize,
  count: i32,
  pitch: usize,
  others: usize,
  otherPitch: usize,
  weights: usize,
  products: usize,
): void {
  for (let v = 0; v < count; v++, rows += pitch, others += otherPitch, products += 8) {
    let low = f64x2.splat(0);
    let high = low;
    for (let at: usize = 0; at < pitch; at += 16) {
      const lowPair = f64x2.mul(pairAt(rows + at), pairAt(others + at));
      const highPair = f64x2.mul(pairAt(rows + at + 8), pairAt(others + at + 8));
      low = f64x2.relaxed_madd(pairAt(weights + at), lowPair, low);
      high = f64x2.relaxed_madd(pairAt(weights + at + 8), highPair, high);
    }
    store<f64>(products, both(f64x2.add(low, high)));
  }
}

// Turns rows of `size` samples into their spectra, or back, four rows at a time. `work` holds 12 × `pitch` bytes.
export function transformRows(
  rows: usize,
  count: i32,
  pitch: usize,
  size: i32,
  twiddles: usize,
  work: usize,
  isForward: bool,
): void {
  const room = <i32>(pitch >> 2);
  const spare = work + 4 * pitch;
  const last = work + 8 * pitch;
  // What a transform does not write comes back in the rows' spare room.
  memory.fill(work, 0, 12 * pitch);
  for (let v = 0; v < count; v += 4, rows += 4 * pitch) {
    transpose(rows, pitch, work, room, true);
    if (isForward) forward(work, spare, last, size, twiddles);
    transpose(rows, pitch, isForward ? last : inverse(work, spare, last, size, twiddles), room, false);
  }
}

// row v = taper × the signal from sample v × `hop`. The taper fills a whole pitch.
export function cutFrames(
  rows: usize,
  count: i32,
  pitch: usize,
  signal: usize,
  hop: i32,
  taper: usize,
): void {
  for (let v = 0; v < count; v++, rows += pitch, signal += (<usize>hop) << 2) {
    for (let at: usize = 0; at < pitch; at += 16)
      v128.store(rows + at, f32x4.mul(v128.load(taper + at), v128.load(signal + at)));
  }
}

// The signal from sample v × `hop` −= taper × row v.
export function subtractFrames(
  rows: usize,
  count: i32,
  pitch: usize,
  signal: usize,
  hop: i32,
  taper: usize,
): void {
  for (let v = 0; v < count; v++, rows += pitch, signal += (<usize>hop) << 2) {
    for (let at: usize = 0; at < pitch; at += 16)
      v128.store(
        signal + at,
        f32x4.relaxed_nmadd(v128.load(taper + at), v128.load(rows + at), v128.load(signal + at)),
      );
  }
}

// Multiplies the bins [first, end) of each row by that row's complex gain, held as two f32.
export function scaleBins(rows: usize, count: i32, pitch: usize, first: i32, end: i32, gains: usize): void {
  for (let v = 0; v < count; v++, rows += pitch, gains += 8) {
    const real = v128.load32_splat(gains);
    const imaginary = f32x4.mul(v128.load32_splat(gains, 4), f32x4(-1, 1, -1, 1));
    for (let at = rows + ((<usize>first) << 3); at < rows + ((<usize>end) << 3); at += 8) {
      const bin = v128.load64_zero(at);
      const crossed = f32x4.mul(imaginary, f32x4.shuffle(bin, bin, 1, 0, 3, 2));
      v128.store64_lane(at, f32x4.relaxed_madd(real, bin, crossed), 0);
    }
  }
}
