// Low-passes and thins frames of int16 as they lie in a file, with a column in each lane.
import { storeTransposed } from './decode';

// For eight columns from `frames`, outputs j to j + 3 are Σ taps[k] × frame(j × `step` + k). Working out four at
// once spares converting each frame four times. `taps` has 3 × `step` zeros at each end, and `span` counts the
// taps and the zeros of one end. Each column has a row in `rows`, and a gain and an offset in `scales`: eight of the
// first and then eight of the second. `count` is rounded up to four.
export function decimateColumns(
  frames: usize,
  frameBytes: usize,
  step: i32,
  count: i32,
  taps: usize,
  span: i32,
  scales: usize,
  rows: usize,
  rowBytes: usize,
): void {
  const lag = (<usize>step) << 2;
  for (let j = 0; j < count; j += 4, frames += lag * frameBytes, rows += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (
      let tap = taps, end = taps + ((<usize>span) << 2), at = frames;
      tap < end;
      tap += 4, at += frameBytes
    ) {
      const low = f32x4.convert_i32x4_s(v128.load16x4_s(at));
      const high = f32x4.convert_i32x4_s(v128.load16x4_s(at, 8));
      const first = v128.load32_splat(tap + 3 * lag);
      a = f32x4.relaxed_madd(first, low, a);
      e = f32x4.relaxed_madd(first, high, e);
      const second = v128.load32_splat(tap + 2 * lag);
      b = f32x4.relaxed_madd(second, low, b);
      f = f32x4.relaxed_madd(second, high, f);
      const third = v128.load32_splat(tap + lag);
      c = f32x4.relaxed_madd(third, low, c);
      g = f32x4.relaxed_madd(third, high, g);
      const fourth = v128.load32_splat(tap);
      d = f32x4.relaxed_madd(fourth, low, d);
      h = f32x4.relaxed_madd(fourth, high, h);
    }
    inline.always(storeColumns(a, b, c, d, scales, rows, rowBytes));
    inline.always(storeColumns(e, f, g, h, scales + 16, rows + 4 * rowBytes, rowBytes));
  }
}

function scaled(stored: v128, scales: usize): v128 {
  return f32x4.relaxed_madd(stored, v128.load(scales), v128.load(scales, 32));
}

function storeColumns(a: v128, b: v128, c: v128, d: v128, scales: usize, rows: usize, rowBytes: usize): void {
  inline.always(
    storeTransposed(
      scaled(a, scales),
      scaled(b, scales),
      scaled(c, scales),
      scaled(d, scales),
      rows,
      rowBytes,
    ),
  );
}
