// Fourier transforms of four signals at once, one in each lane. A frame is one sample of each (16 bytes); an
// element is a frame of real parts and then a frame of imaginary parts (32 bytes). `twiddles` holds the real and
// imaginary part of exp(−2πik/size) for each k, as f32.

const ELEMENT: usize = 32;

// Interleaves four rows of `count` samples, `rowBytes` apart, into frames; or back again.
export function transpose(rows: usize, rowBytes: usize, frames: usize, count: i32, toFrames: bool): void {
  const fromStep: usize = toFrames ? rowBytes : 16;
  const toStep: usize = toFrames ? 16 : rowBytes;
  for (let i = 0; i < count; i += 4) {
    const inRows = rows + ((<usize>i) << 2);
    const inFrames = frames + ((<usize>i) << 4);
    const from = toFrames ? inRows : inFrames;
    const to = toFrames ? inFrames : inRows;
    const a = v128.load(from);
    const b = v128.load(from + fromStep);
    const c = v128.load(from + 2 * fromStep);
    const d = v128.load(from + 3 * fromStep);
    const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
    v128.store(to, i64x2.shuffle(abLow, cdLow, 0, 2));
    v128.store(to + toStep, i64x2.shuffle(abLow, cdLow, 1, 3));
    v128.store(to + 2 * toStep, i64x2.shuffle(abHigh, cdHigh, 0, 2));
    v128.store(to + 3 * toStep, i64x2.shuffle(abHigh, cdHigh, 1, 3));
  }
}

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function times(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

function put(to: usize, re: v128, im: v128): void {
  v128.store(to, re);
  v128.store(to, im, 16);
}

// Stores (re + i·im) times the twiddle at `twiddle`.
function putTurned(to: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  put(to, f32x4.relaxed_nmadd(im, sin, f32x4.mul(re, cos)), f32x4.relaxed_madd(re, sin, f32x4.mul(im, cos)));
}

// The same with the twiddle `turn` bytes into the table, whose first is 1.
function putOutput(to: usize, re: v128, im: v128, table: usize, turn: usize): void {
  if (turn === 0) put(to, re, im);
  else putTurned(to, re, im, table + turn);
}

// a + b × factor
function plus(a: v128, b: v128, factor: f32): v128 {
  return f32x4.relaxed_madd(b, f32x4.splat(factor), a);
}

// Each butterfly reads elements `gap` bytes apart and writes them `run` bytes apart. Output j is turned by the
// twiddle j × `turn` bytes into the table.

function butterfly2(from: usize, gap: usize, to: usize, run: usize, table: usize, turn: usize): void {
  const aRe = v128.load(from);
  const aIm = v128.load(from, 16);
  const bRe = v128.load(from + gap);
  const bIm = v128.load(from + gap, 16);
  put(to, add(aRe, bRe), add(aIm, bIm));
  putOutput(to + run, sub(aRe, bRe), sub(aIm, bIm), table, turn);
}

function butterfly3(from: usize, gap: usize, to: usize, run: usize, table: usize, turn: usize): void {
  const sin120: f32 = 0.8660254;
  const aRe = v128.load(from);
  const aIm = v128.load(from, 16);
  const sumRe = add(v128.load(from + gap), v128.load(from + 2 * gap));
  const sumIm = add(v128.load(from + gap, 16), v128.load(from + 2 * gap, 16));
  const oddRe = times(sub(v128.load(from + gap), v128.load(from + 2 * gap)), sin120);
  const oddIm = times(sub(v128.load(from + gap, 16), v128.load(from + 2 * gap, 16)), sin120);
  const evenRe = sub(aRe, times(sumRe, 0.5));
  const evenIm = sub(aIm, times(sumIm, 0.5));
  put(to, add(aRe, sumRe), add(aIm, sumIm));
  putOutput(to + run, add(evenRe, oddIm), sub(evenIm, oddRe), table, turn);
  putOutput(to + 2 * run, sub(evenRe, oddIm), add(evenIm, oddRe), table, 2 * turn);
}

function butterfly4(from: usize, gap: usize, to: usize, run: usize, table: usize, turn: usize): void {
  const evenSumRe = add(v128.load(from), v128.load(from + 2 * gap));
  const evenSumIm = add(v128.load(from, 16), v128.load(from + 2 * gap, 16));
  const evenRe = sub(v128.load(from), v128.load(from + 2 * gap));
  const evenIm = sub(v128.load(from, 16), v128.load(from + 2 * gap, 16));
  const oddSumRe = add(v128.load(from + gap), v128.load(from + 3 * gap));
  const oddSumIm = add(v128.load(from + gap, 16), v128.load(from + 3 * gap, 16));
  const oddRe = sub(v128.load(from + gap), v128.load(from + 3 * gap));
  const oddIm = sub(v128.load(from + gap, 16), v128.load(from + 3 * gap, 16));
  put(to, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm));
  putOutput(to + run, add(evenRe, oddIm), sub(evenIm, oddRe), table, turn);
  putOutput(to + 2 * run, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), table, 2 * turn);
  putOutput(to + 3 * run, sub(evenRe, oddIm), add(evenIm, oddRe), table, 3 * turn);
}

function butterfly5(from: usize, gap: usize, to: usize, run: usize, table: usize, turn: usize): void {
  const cos72: f32 = 0.309017;
  const sin72: f32 = 0.95105652;
  const cos144: f32 = -0.809017;
  const sin144: f32 = 0.58778525;
  const aRe = v128.load(from);
  const aIm = v128.load(from, 16);
  const outerSumRe = add(v128.load(from + gap), v128.load(from + 4 * gap));
  const outerSumIm = add(v128.load(from + gap, 16), v128.load(from + 4 * gap, 16));
  const outerRe = sub(v128.load(from + gap), v128.load(from + 4 * gap));
  const outerIm = sub(v128.load(from + gap, 16), v128.load(from + 4 * gap, 16));
  const innerSumRe = add(v128.load(from + 2 * gap), v128.load(from + 3 * gap));
  const innerSumIm = add(v128.load(from + 2 * gap, 16), v128.load(from + 3 * gap, 16));
  const innerRe = sub(v128.load(from + 2 * gap), v128.load(from + 3 * gap));
  const innerIm = sub(v128.load(from + 2 * gap, 16), v128.load(from + 3 * gap, 16));
  put(to, add(aRe, add(outerSumRe, innerSumRe)), add(aIm, add(outerSumIm, innerSumIm)));

  const even1Re = plus(plus(aRe, outerSumRe, cos72), innerSumRe, cos144);
  const even1Im = plus(plus(aIm, outerSumIm, cos72), innerSumIm, cos144);
  const odd1Re = plus(times(outerRe, sin72), innerRe, sin144);
  const odd1Im = plus(times(outerIm, sin72), innerIm, sin144);
  putOutput(to + run, add(even1Re, odd1Im), sub(even1Im, odd1Re), table, turn);
  putOutput(to + 4 * run, sub(even1Re, odd1Im), add(even1Im, odd1Re), table, 4 * turn);

  const even2Re = plus(plus(aRe, outerSumRe, cos144), innerSumRe, cos72);
  const even2Im = plus(plus(aIm, outerSumIm, cos144), innerSumIm, cos72);
  const odd2Re = plus(times(outerRe, sin144), innerRe, -sin72);
  const odd2Im = plus(times(outerIm, sin144), innerIm, -sin72);
  putOutput(to + 2 * run, add(even2Re, odd2Im), sub(even2Im, odd2Re), table, 2 * turn);
  putOutput(to + 3 * run, sub(even2Re, odd2Im), add(even2Im, odd2Re), table, 3 * turn);
}

function butterfly(
  radix: i32,
  from: usize,
  gap: usize,
  to: usize,
  run: usize,
  table: usize,
  turn: usize,
): void {
  if (radix === 4) inline.always(butterfly4(from, gap, to, run, table, turn));
  else if (radix === 2) inline.always(butterfly2(from, gap, to, run, table, turn));
  else if (radix === 5) inline.always(butterfly5(from, gap, to, run, table, turn));
  else inline.always(butterfly3(from, gap, to, run, table, turn));
}

// Inlined with a fixed radix, it gives each radix loops of its own. The first run needs no twiddles.
function pass(
  radix: i32,
  from: usize,
  to: usize,
  gap: usize,
  run: usize,
  table: usize,
  turnStep: usize,
): void {
  const last = from + gap;
  for (const end = from + run; from < end; from += ELEMENT, to += ELEMENT)
    inline.always(butterfly(radix, from, gap, to, run, table, 0));
  for (let turn = turnStep; from < last; turn += turnStep) {
    to += run * <usize>(radix - 1);
    for (const end = from + run; from < end; from += ELEMENT, to += ELEMENT)
      inline.always(butterfly(radix, from, gap, to, run, table, turn));
  }
}

// The forward transform of `count` elements (Stockham's self-sorting form), for any count made of 2, 3 and 5.
// The table is for a size of `count` × `twiddleStep`. Returns whichever of the two buffers holds the result.
export function transform(data: usize, spare: usize, count: i32, twiddles: usize, twiddleStep: i32): usize {
  let run = ELEMENT;
  for (let left = count; left > 1;) {
    const radix = left % 5 === 0 ? 5 : left % 3 === 0 ? 3 : left % 4 === 0 ? 4 : 2;
    left /= radix;
    const gap = run * <usize>left;
    const turnStep = (run >> 2) * <usize>twiddleStep;
    if (radix === 4) inline.always(pass(4, data, spare, gap, run, twiddles, turnStep));
    else if (radix === 2) inline.always(pass(2, data, spare, gap, run, twiddles, turnStep));
    else if (radix === 5) inline.always(pass(5, data, spare, gap, run, twiddles, turnStep));
    else inline.always(pass(3, data, spare, gap, run, twiddles, turnStep));
    run *= <usize>radix;
    const written = spare;
    spare = data;
    data = written;
  }
  return data;
}

// A real signal is transformed as a complex one of half the length, with its odd samples as imaginary parts.
// This parts the even samples' transform from the odd samples' and joins them into one bin of the spectrum.
function untangle(at: usize, mirror: usize, to: usize, twiddle: usize): void {
  const evenRe = add(v128.load(at), v128.load(mirror));
  const evenIm = sub(v128.load(at, 16), v128.load(mirror, 16));
  const oddRe = add(v128.load(at, 16), v128.load(mirror, 16));
  const oddIm = sub(v128.load(mirror), v128.load(at));
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  const turnedRe = sub(f32x4.mul(oddRe, cos), f32x4.mul(oddIm, sin));
  const turnedIm = add(f32x4.mul(oddRe, sin), f32x4.mul(oddIm, cos));
  put(to, times(add(evenRe, turnedRe), 0.5), times(add(evenIm, turnedIm), 0.5));
}

// From `size` real frames, which are overwritten, to the size/2 + 1 elements of `spectrum`.
export function forward(frames: usize, spare: usize, spectrum: usize, size: i32, twiddles: usize): void {
  const half = <usize>(size >> 1);
  const packed = transform(frames, spare, size >> 1, twiddles, 2);
  for (let k: usize = 0; k <= half; k++) {
    const at = packed + ELEMENT * (k === half ? 0 : k);
    const mirror = packed + ELEMENT * (k === 0 ? 0 : half - k);
    inline.always(untangle(at, mirror, spectrum + ELEMENT * k, twiddles + 8 * k));
  }
}

// The way back, which leaves `spectrum` as it is: a forward transform of bins in reverse order is an inverse
// one. Returns whichever of the two buffers holds the real frames.
export function inverse(spectrum: usize, frames: usize, spare: usize, size: i32, twiddles: usize): usize {
  const half = <usize>(size >> 1);
  const scale: f32 = 1 / <f32>size;
  for (let k: usize = 1; k <= half; k++) {
    const mirror = spectrum + ELEMENT * (half - k);
    const twiddle = twiddles + 8 * (<usize>size - k);
    const evenRe = add(v128.load(spectrum + ELEMENT * k), v128.load(mirror));
    const evenIm = sub(v128.load(spectrum + ELEMENT * k, 16), v128.load(mirror, 16));
    const to = frames + ELEMENT * (half - k);
    putTurned(
      to,
      sub(f32x4.neg(v128.load(spectrum + ELEMENT * k, 16)), v128.load(mirror, 16)),
      sub(v128.load(spectrum + ELEMENT * k), v128.load(mirror)),
      twiddle,
    );
    put(to, times(add(evenRe, v128.load(to)), scale), times(add(evenIm, v128.load(to, 16)), scale));
  }
  return transform(frames, spare, size >> 1, twiddles, 2);
}

// Multiplies each of `bins` elements by one complex gain, the same in every lane, held as two f32.
export function applyGains(spectrum: usize, gains: usize, bins: i32): void {
  for (let k = 0; k < bins; k++, spectrum += ELEMENT, gains += 8) {
    putTurned(spectrum, v128.load(spectrum), v128.load(spectrum, 16), gains);
  }
}

export function toPowers(spectrum: usize, bins: i32): void {
  for (let k = 0; k < bins; k++, spectrum += ELEMENT) {
    const re = v128.load(spectrum);
    const im = v128.load(spectrum, 16);
    put(spectrum, add(f32x4.mul(re, re), f32x4.mul(im, im)), f32x4.splat(0));
  }
}

// Takes each lane's mean from `count` frames and multiplies them by a taper.
export function taper(from: usize, to: usize, weights: usize, count: i32): void {
  const bytes = (<usize>count) << 4;
  // Summing from the first frame's level keeps a large offset from costing precision.
  const level = v128.load(from);
  let total = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) total = add(total, sub(v128.load(from + at), level));
  const mean = times(total, 1 / <f32>count);
  for (let at: usize = 0; at < bytes; at += 16, weights += 4) {
    v128.store(to + at, f32x4.mul(sub(sub(v128.load(from + at), level), mean), v128.load32_splat(weights)));
  }
}

// Adds `scale` times the squared magnitude of each of `bins` elements to a frame of `totals`.
export function addPower(spectrum: usize, totals: usize, bins: i32, scale: f32): void {
  for (let k = 0; k < bins; k++, spectrum += ELEMENT, totals += 16) {
    const re = v128.load(spectrum);
    const im = v128.load(spectrum, 16);
    v128.store(totals, add(v128.load(totals), times(add(f32x4.mul(re, re), f32x4.mul(im, im)), scale)));
  }
}

// The tapered windows of `size` frames that start `hop` frames apart. For each it writes a frame for every band, which
// is a first and an end bin as i32: the sum of their squared magnitudes. `work` has room for 3 × (`size` + 2) frames.
export function bandPowers(
  frames: usize,
  hop: i32,
  windows: i32,
  weights: usize,
  size: i32,
  lessMean: bool,
  bands: usize,
  bandCount: i32,
  twiddles: usize,
  work: usize,
  powers: usize,
): void {
  const spare = work + ((<usize>(size + 2)) << 4);
  const spectrum = spare + (spare - work);
  for (let window = 0; window < windows; window++, frames += (<usize>hop) << 4) {
    if (lessMean) taper(frames, work, weights, size);
    else {
      for (let i: usize = 0; i < <usize>size; i++)
        v128.store(work + 16 * i, f32x4.mul(v128.load(frames + 16 * i), v128.load32_splat(weights + 4 * i)));
    }
    forward(work, spare, spectrum, size, twiddles);
    for (let band = bands; band < bands + 8 * <usize>bandCount; band += 8, powers += 16) {
      let total = f32x4.splat(0);
      const end = spectrum + ELEMENT * load<usize>(band, 4);
      for (let bin = spectrum + ELEMENT * load<usize>(band); bin < end; bin += ELEMENT) {
        const re = v128.load(bin);
        const im = v128.load(bin, 16);
        total = add(total, add(f32x4.mul(re, re), f32x4.mul(im, im)));
      }
      v128.store(powers, total);
    }
  }
}
