// The sums behind one step of FastICA.
//
// Data comes in tiles: `rows` rows of 256 f32 samples each, one tile after another, so that a tile stays in the
// first-level cache while every component is worked out from it.

const ROW_BYTES: usize = 1024;

function total(lanes: v128): f64 {
  const two = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return <f64>(f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
}

// Writes g(u) = u ÷ √(1 + u²) of the weighted sum u of a tile's rows to `scores`, and returns Σ g′(u).
function score(tile: usize, rows: i32, weights: usize, scores: usize): f64 {
  const one = f32x4.splat(1);
  let slopes = f32x4.splat(0);
  for (let at: usize = 0; at < ROW_BYTES; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let row = 0, from = tile + at; row < rows; row++, from += ROW_BYTES) {
      const weight = v128.load32_splat(weights + ((<usize>row) << 2));
      a = f32x4.add(a, f32x4.mul(weight, v128.load(from)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(from, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(from, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(from, 48)));
    }
    v128.store(scores + at, a);
    v128.store(scores + at, b, 16);
    v128.store(scores + at, c, 32);
    v128.store(scores + at, d, 48);
  }
  for (let at: usize = 0; at < ROW_BYTES; at += 16) {
    const u = v128.load(scores + at);
    const shrink = f32x4.div(one, f32x4.sqrt(f32x4.add(one, f32x4.mul(u, u))));
    v128.store(scores + at, f32x4.mul(u, shrink));
    slopes = f32x4.add(slopes, f32x4.mul(shrink, f32x4.mul(shrink, shrink)));
  }
  return total(slopes);
}

function product(x: usize, y: usize): f64 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at: usize = 0; at < ROW_BYTES; at += 64) {
    a = f32x4.add(a, f32x4.mul(v128.load(x + at), v128.load(y + at)));
    b = f32x4.add(b, f32x4.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
    c = f32x4.add(c, f32x4.mul(v128.load(x + at, 32), v128.load(y + at, 32)));
    d = f32x4.add(d, f32x4.mul(v128.load(x + at, 48), v128.load(y + at, 48)));
  }
  return total(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
}

// For each row w of `weights` (f32, rows × rows), adds Σ x·g(wᵀx) − w·Σ g′(wᵀx) to that row of `sums` (f64).
export function fixedPoint(
  data: usize,
  tiles: i32,
  rows: i32,
  weights: usize,
  scores: usize,
  sums: usize,
): void {
  for (let tile = 0; tile < tiles; tile++, data += <usize>rows * ROW_BYTES) {
    for (let component = 0; component < rows; component++) {
      const own = weights + ((<usize>(component * rows)) << 2);
      const slope = score(data, rows, own, scores);
      for (let row = 0; row < rows; row++) {
        const cell = sums + ((<usize>(component * rows + row)) << 3);
        const weight = <f64>load<f32>(own + ((<usize>row) << 2));
        store<f64>(cell, load<f64>(cell) + product(scores, data + <usize>row * ROW_BYTES) - slope * weight);
      }
    }
  }
}
