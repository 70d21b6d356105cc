// The coupling of every pair of channels in four epochs at once, one epoch in each lane. A pair's first channel
// comes from `first` and its second from `second`, which are the same epochs except under the null hypothesis.
// Pairs run along the rows of the upper triangle, and each gets one frame of `values`.
import { forward, inverse } from './fft';

export { transpose } from './fft';

function standardise(row: usize, length: i32): void {
  const bytes = (<usize>length) << 4;
  let total = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) total = f32x4.add(total, v128.load(row + at));
  const mean = f32x4.div(total, f32x4.splat(<f32>length));
  let squares = f32x4.splat(1e-30);
  for (let at: usize = 0; at < bytes; at += 16) {
    const value = f32x4.sub(v128.load(row + at), mean);
    squares = f32x4.add(squares, f32x4.mul(value, value));
  }
  const scale = f32x4.div(f32x4.splat(1), f32x4.sqrt(squares));
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(row + at, f32x4.mul(f32x4.sub(v128.load(row + at), mean), scale));
  }
}

// `work` has room for three buffers of `size` + 2 frames.
function paddedSpectrum(row: usize, length: i32, to: usize, size: i32, twiddles: usize, work: usize): void {
  memory.copy(work, row, (<usize>length) << 4);
  memory.fill(work + ((<usize>length) << 4), 0, (<usize>(size - length)) << 4);
  forward(work, work + ((<usize>(size + 2)) << 4), to, size, twiddles);
}

// Scales each channel's row to zero mean and unit length, and writes its spectrum of `size` + 2 frames.
export function spectra(
  rows: usize,
  channels: i32,
  length: i32,
  to: usize,
  size: i32,
  twiddles: usize,
  work: usize,
): void {
  for (let channel = 0; channel < channels; channel++) {
    standardise(rows, length);
    paddedSpectrum(rows, length, to, size, twiddles, work);
    rows += (<usize>length) << 4;
    to += (<usize>(size + 2)) << 4;
  }
}

// Writes size/2 + 1 frames of power for each standardised row. With a size of twice the length, the dot product
// of two of these is, by Parseval's theorem, the sum over all lags of the product of the two autocorrelations.
export function powers(
  rows: usize,
  channels: i32,
  length: i32,
  to: usize,
  size: i32,
  twiddles: usize,
  work: usize,
): void {
  const spectrum = work + ((<usize>(size + 2)) << 5);
  for (let channel = 0; channel < channels; channel++, rows += (<usize>length) << 4) {
    paddedSpectrum(rows, length, spectrum, size, twiddles, work);
    for (let bin = 0; bin <= size >> 1; bin++, to += 16) {
      const re = v128.load(spectrum + ((<usize>bin) << 5));
      const im = v128.load(spectrum + ((<usize>bin) << 5), 16);
      const sides: f32 = bin === 0 || bin === size >> 1 ? 1 : 2;
      const weight = f32x4.splat(Mathf.sqrt(sides / <f32>size));
      v128.store(to, f32x4.mul(weight, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im))));
    }
  }
}

function twoProducts(x: usize, y: usize): v128 {
  return f32x4.relaxed_madd(v128.load(x), v128.load(y), f32x4.mul(v128.load(x, 16), v128.load(y, 16)));
}

// Bartlett's sum for each pair, from rows of `bins` frames written by `powers`.
export function bartlettSums(first: usize, second: usize, channels: i32, bins: i32, values: usize): void {
  const bytes = (<usize>bins) << 4;
  for (let i: usize = 0; i < <usize>channels; i++) {
    for (let j = i + 1; j < <usize>channels; j++, values += 16) {
      const x = first + i * bytes;
      const y = second + j * bytes;
      let total = f32x4.splat(0);
      let at: usize = 0;
      // Four products to each addition, since a sum must wait for its last step.
      for (; at + 64 <= bytes; at += 64)
        total = f32x4.add(
          total,
          f32x4.add(twoProducts(x + at, y + at), twoProducts(x + at + 32, y + at + 32)),
        );
      for (; at < bytes; at += 16) total = f32x4.relaxed_madd(v128.load(x + at), v128.load(y + at), total);
      v128.store(values, total);
    }
  }
}

function crossSpectrum(x: usize, y: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + at, 16);
    const yRe = v128.load(y + at);
    const yIm = v128.load(y + at, 16);
    v128.store(to + at, f32x4.add(f32x4.mul(xRe, yRe), f32x4.mul(xIm, yIm)));
    v128.store(to + at, f32x4.sub(f32x4.mul(xIm, yRe), f32x4.mul(xRe, yIm)), 16);
  }
}

// Replaces the Bartlett sum in `value` with the z of the largest correlation, negated when that is at lag zero.
function peakZ(correlations: usize, size: i32, length: i32, mostLag: i32, value: usize): void {
  let peak = f32x4.abs(v128.load(correlations));
  let peakLag = i32x4.splat(0);
  for (let lag = 1; lag <= mostLag; lag++) {
    const ahead = f32x4.abs(v128.load(correlations + ((<usize>lag) << 4)));
    const behind = f32x4.abs(v128.load(correlations + ((<usize>(size - lag)) << 4)));
    const larger = f32x4.pmax(ahead, behind);
    peakLag = i32x4.max_s(peakLag, v128.and(i32x4.splat(lag), f32x4.gt(larger, peak)));
    peak = f32x4.pmax(peak, larger);
  }
  v128.store(correlations, peak);
  v128.store(correlations, peakLag, 16);
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const r = min<f32>(load<f32>(correlations + lane), 0.999999);
    const lag = load<i32>(correlations + lane, 16);
    const variance = max<f32>(load<f32>(value + lane), 1e-30) / <f32>(length - lag);
    const z = Mathf.atanh(r) / Mathf.sqrt(variance);
    store<f32>(value + lane, lag === 0 ? -z : z);
  }
}

// `values` holds the Bartlett sums on the way in. `first` and `second` were written by `spectra`.
export function correlationPeaks(
  first: usize,
  second: usize,
  channels: i32,
  length: i32,
  mostLag: i32,
  values: usize,
  size: i32,
  twiddles: usize,
  work: usize,
): void {
  const bytes = (<usize>(size + 2)) << 4;
  for (let i: usize = 0; i < <usize>channels; i++) {
    for (let j = i + 1; j < <usize>channels; j++, values += 16) {
      crossSpectrum(first + i * bytes, second + j * bytes, work, bytes);
      peakZ(inverse(work, work + bytes, work + 2 * bytes, size, twiddles), size, length, mostLag, values);
    }
  }
}

// |Σ Im S| ÷ Σ |Im S|. The rows of every channel's signal come first, then those of their Hilbert transforms.
export function phaseLagIndices(
  first: usize,
  second: usize,
  channels: i32,
  length: i32,
  values: usize,
): void {
  const bytes = (<usize>length) << 4;
  const toImaginary = bytes * <usize>channels;
  for (let i: usize = 0; i < <usize>channels; i++) {
    for (let j = i + 1; j < <usize>channels; j++, values += 16) {
      let x = first + i * bytes;
      let y = second + j * bytes;
      let signed = f32x4.splat(0);
      let unsigned = f32x4.splat(1e-30);
      for (const end = x + bytes; x < end; x += 16, y += 16) {
        const lead = f32x4.sub(
          f32x4.mul(v128.load(x + toImaginary), v128.load(y)),
          f32x4.mul(v128.load(x), v128.load(y + toImaginary)),
        );
        signed = f32x4.add(signed, lead);
        unsigned = f32x4.add(unsigned, f32x4.abs(lead));
      }
      v128.store(values, f32x4.div(f32x4.abs(signed), unsigned));
    }
  }
}
