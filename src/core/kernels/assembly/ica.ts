// The sums behind one step of FastICA.
//
// Data comes in tiles: `rows` rows of 256 f32 samples each, one tile after another, so that a tile stays in the
// first-level cache while every component is worked out from it.
import { totalOf } from './signals/samples';

const ROW_BYTES: usize = 1024;

// Writes the weighted sums of a tile's rows for two components, whose weights and whose scores each lie side by side.
function weigh(tile: usize, rows: i32, weights: usize, scores: usize): void {
  const apart = (<usize>rows) << 2;
  for (let at: usize = 0; at < ROW_BYTES; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let weight = weights, from = tile + at; weight < weights + apart; weight += 4, from += ROW_BYTES) {
      const first = v128.load32_splat(weight);
      const second = v128.load32_splat(weight + apart);
      let four = v128.load(from);
      a = f32x4.relaxed_madd(first, four, a);
      e = f32x4.relaxed_madd(second, four, e);
      four = v128.load(from, 16);
      b = f32x4.relaxed_madd(first, four, b);
      f = f32x4.relaxed_madd(second, four, f);
      four = v128.load(from, 32);
      c = f32x4.relaxed_madd(first, four, c);
      g = f32x4.relaxed_madd(second, four, g);
      four = v128.load(from, 48);
      d = f32x4.relaxed_madd(first, four, d);
      h = f32x4.relaxed_madd(second, four, h);
    }
    storeFour(scores + at, a, b, c, d);
    storeFour(scores + ROW_BYTES + at, e, f, g, h);
  }
}

function storeFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a, 0);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

// Replaces each u of a row by g(u) = u ÷ √(1 + u²), and returns Σ g′(u).
function squash(scores: usize): f64 {
  const one = f32x4.splat(1);
  let slopes = f32x4.splat(0);
  for (const end = scores + ROW_BYTES; scores < end; scores += 16) {
    const u = v128.load(scores);
    const shrink = f32x4.div(one, f32x4.sqrt(f32x4.relaxed_madd(u, u, one)));
    v128.store(scores, f32x4.mul(u, shrink));
    slopes = f32x4.relaxed_madd(shrink, f32x4.mul(shrink, shrink), slopes);
  }
  return <f64>totalOf(slopes);
}

// Adds a row's products with the scores of the two components to their cells, which are `apart`.
function addProducts(scores: usize, row: usize, cell: usize, apart: usize): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (const end = row + ROW_BYTES; row < end; row += 32, scores += 32) {
    const even = v128.load(row);
    const odd = v128.load(row, 16);
    a = f32x4.relaxed_madd(even, v128.load(scores), a);
    b = f32x4.relaxed_madd(odd, v128.load(scores, 16), b);
    c = f32x4.relaxed_madd(even, v128.load(scores, ROW_BYTES), c);
    d = f32x4.relaxed_madd(odd, v128.load(scores, ROW_BYTES + 16), d);
  }
  store<f64>(cell, load<f64>(cell) + <f64>totalOf(f32x4.add(a, b)));
  store<f64>(cell + apart, load<f64>(cell + apart) + <f64>totalOf(f32x4.add(c, d)));
}

function subtractWeights(cells: usize, weights: usize, rows: i32, slope: f64): void {
  for (let row = 0; row < rows; row++, cells += 8, weights += 4)
    store<f64>(cells, load<f64>(cells) - slope * <f64>load<f32>(weights));
}

// For each row w of `weights` (f32, rows × rows), adds Σ x·g(wᵀx) − w·Σ g′(wᵀx) to that row of `sums` (f64).
// Components are taken in twos, so both need room for one row more, and `scores` holds two rows.
export function fixedPoint(
  data: usize,
  tiles: i32,
  rows: i32,
  weights: usize,
  scores: usize,
  sums: usize,
): void {
  for (let tile = 0; tile < tiles; tile++, data += <usize>rows * ROW_BYTES) {
    for (let component = 0; component < rows; component += 2) {
      const own = weights + 4 * component * rows;
      const cells = sums + 8 * component * rows;
      weigh(data, rows, own, scores);
      subtractWeights(cells, own, rows, squash(scores));
      subtractWeights(cells + 8 * rows, own + 4 * rows, rows, squash(scores + ROW_BYTES));
      for (let row = 0; row < rows; row++)
        addProducts(scores, data + ROW_BYTES * row, cells + 8 * row, 8 * rows);
    }
  }
}
