// Stored samples to scaled ones: value × gain + offset, reckoned in f64. `stride` is the bytes from one sample to
// the next. A stored value that is not finite becomes 0 in f32 output and NaN in f64 output.

// In the order of SAMPLE_BYTES in core/formats/samples.ts.
const INT16 = 0;
const UINT16 = 1;
const INT24 = 2;
const INT32 = 3;
const FLOAT32 = 4;

function sampleAt(type: i32, at: usize): f64 {
  if (type === INT16) return <f64>load<i16>(at);
  if (type === UINT16) return <f64>load<u16>(at);
  if (type === INT24) return <f64>load<u16>(at) + 65536 * <f64>load<i8>(at, 2);
  if (type === INT32) return <f64>load<i32>(at);
  return type === FLOAT32 ? <f64>load<f32>(at) : load<f64>(at);
}

export function toDoubles(
  type: i32,
  from: usize,
  stride: usize,
  count: i32,
  to: usize,
  gain: f64,
  offset: f64,
): void {
  for (let i = 0; i < count; i++, from += stride, to += 8) {
    const value = sampleAt(type, from);
    store<f64>(to, isFinite(value) ? value * gain + offset : NaN);
  }
}

// Works four samples at a time, so it reads and writes up to three past `count`.
export function toSingles(
  type: i32,
  from: usize,
  stride: usize,
  count: i32,
  to: usize,
  gain: f64,
  offset: f64,
): void {
  const gains = f64x2.splat(gain);
  const offsets = f64x2.splat(offset);
  const zero = i32x4.splat(0);
  for (const end = to + ((<usize>count) << 2); to < end; to += 16, from += stride << 2) {
    let low: v128;
    let high: v128;
    if (type > FLOAT32) {
      low = f64x2(load<f64>(from), load<f64>(from + stride));
      high = f64x2(load<f64>(from + 2 * stride), load<f64>(from + 3 * stride));
      low = v128.and(low, f64x2.eq(f64x2.sub(low, low), zero));
      high = v128.and(high, f64x2.eq(f64x2.sub(high, high), zero));
    } else {
      let four: v128;
      if (type === INT16 && stride === 2) four = v128.load16x4_s(from);
      else {
        four = i32x4(
          load<i32>(from),
          load<i32>(from + stride),
          load<i32>(from + 2 * stride),
          load<i32>(from + 3 * stride),
        );
        if (type === INT16) four = i32x4.shr_s(i32x4.shl(four, 16), 16);
        else if (type === UINT16) four = i32x4.shr_u(i32x4.shl(four, 16), 16);
        else if (type === INT24) four = i32x4.shr_s(i32x4.shl(four, 8), 8);
        else if (type === FLOAT32) four = v128.and(four, f32x4.eq(f32x4.sub(four, four), zero));
      }
      const upper = v128.shuffle<i64>(four, four, 1, 1);
      low = type === FLOAT32 ? f64x2.promote_low_f32x4(four) : f64x2.convert_low_i32x4_s(four);
      high = type === FLOAT32 ? f64x2.promote_low_f32x4(upper) : f64x2.convert_low_i32x4_s(upper);
    }
    low = f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(low, gains), offsets));
    high = f32x4.demote_f64x2_zero(f64x2.add(f64x2.mul(high, gains), offsets));
    v128.store(to, v128.shuffle<i64>(low, high, 0, 2));
  }
}

// Four neighbouring columns of int16 frames into four rows, `rowBytes` apart. `gains` holds the nearest f32 to each
// column's gain and then what that leaves over, which together round as the f64 does. Reads and writes up to three
// frames past `count`.
export function columnsToSingles(
  from: usize,
  stride: usize,
  count: i32,
  to: usize,
  rowBytes: usize,
  gains: usize,
): void {
  const gain = v128.load(gains);
  const rest = v128.load(gains, 16);
  for (const end = to + ((<usize>count) << 2); to < end; to += 16, from += stride << 2) {
    const a = scaledFrame(from, gain, rest);
    const b = scaledFrame(from + stride, gain, rest);
    const c = scaledFrame(from + 2 * stride, gain, rest);
    const d = scaledFrame(from + 3 * stride, gain, rest);
    inline.always(storeTransposed(a, b, c, d, to, rowBytes));
  }
}

function scaledFrame(at: usize, gain: v128, rest: v128): v128 {
  const stored = f32x4.convert_i32x4_s(v128.load16x4_s(at));
  return f32x4.relaxed_madd(stored, gain, f32x4.mul(stored, rest));
}

// Four frames of four columns, into four rows.
export function storeTransposed(a: v128, b: v128, c: v128, d: v128, to: usize, rowBytes: usize): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(to + rowBytes, i64x2.shuffle(abLow, cdLow, 1, 3));
  v128.store(to + 2 * rowBytes, i64x2.shuffle(abHigh, cdHigh, 0, 2));
  v128.store(to + 3 * rowBytes, i64x2.shuffle(abHigh, cdHigh, 1, 3));
}
