import { both, pairAt } from './lanes';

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

// Over the `bins` bins from the given addresses, the complex gain of each row's artefact that best explains its
// residual. `fits` gets four rows of `count` f32: the gain's real and imaginary part, its squared size, and the mean
// squared size of the gains that the residual gives `away` bytes higher and lower.
export function projectRows(
  residuals: usize,
  artefacts: usize,
  count: i32,
  pitch: usize,
  bins: i32,
  away: usize,
  fits: usize,
): void {
  const fitPitch = (<usize>count) << 2;
  for (let v = 0; v < count; v++, residuals += pitch, artefacts += pitch, fits += 4) {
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
    const scale = 1 / (both(energy) + 1e-9);
    store<f32>(fits, <f32>(f64x2.extract_lane(here, 0) * scale));
    store<f32>(fits + fitPitch, <f32>(f64x2.extract_lane(here, 1) * scale));
    store<f32>(fits + 2 * fitPitch, <f32>(powerOf(here) * scale * scale));
    store<f32>(fits + 3 * fitPitch, <f32>(((powerOf(above) + powerOf(below)) / 2) * scale * scale));
  }
}

function powerOf(value: v128): f64 {
  return both(f64x2.mul(value, value));
}

function timesConjugate(value: v128, real: v128, imaginary: v128): v128 {
  return f64x2.relaxed_madd(f64x2.shuffle(value, value, 1, 0), imaginary, f64x2.mul(value, real));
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
