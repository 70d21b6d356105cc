import { forward, inverse, transpose } from '../fft';
import { both, pairAt } from './lanes';

// target += factor × source, over `bytes` rounded up to 16.
export function addMultiple(target: usize, source: usize, bytes: usize, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(target + at, f32x4.relaxed_madd(factors, v128.load(source + at), v128.load(target + at)));
}

// total = Σ scores[v] × row v. The pitch is a multiple of 16.
export function combineRows(rows: usize, count: i32, pitch: usize, scores: usize, total: usize): void {
  memory.fill(total, 0, pitch);
  for (let v = 0; v < count; v++, rows += pitch, scores += 4)
    addMultiple(total, rows, pitch, load<f32>(scores));
}

// row v −= scores[v] × waveform.
export function subtractFromRows(
  rows: usize,
  count: i32,
  pitch: usize,
  scores: usize,
  waveform: usize,
): void {
  for (let v = 0; v < count; v++, rows += pitch, scores += 4)
    addMultiple(rows, waveform, pitch, -load<f32>(scores));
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
