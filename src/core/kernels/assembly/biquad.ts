// Cascades of second-order filters on four channels at once.
//
// A frame is one sample of four channels as four f32. The recursion runs in f64, two channels a vector,
// because single precision cannot hold a 0.3 Hz pole at kilohertz rates. Sections are taken two at a time, so
// that four independent recursions hide each other's latency.

function coefficient(sections: usize, index: i32): v128 {
  return v128.load64_splat(sections + ((<usize>index) << 3));
}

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

// Filters `count` frames in place, from `first` in steps of `stepBytes` (16 or −16).
// `sections` holds b0 b1 b2 a1 a2 for each section; `state` holds z1 then z2, four f64 each, for each section.
export function cascade(
  sections: usize,
  pairs: i32,
  state: usize,
  first: usize,
  stepBytes: i32,
  count: i32,
): void {
  for (let pair = 0; pair < pairs; pair++, sections += 80, state += 128) {
    let p1 = v128.load(state, 0);
    let q1 = v128.load(state, 16);
    let p2 = v128.load(state, 32);
    let q2 = v128.load(state, 48);
    let p3 = v128.load(state, 64);
    let q3 = v128.load(state, 80);
    let p4 = v128.load(state, 96);
    let q4 = v128.load(state, 112);
    const b0 = coefficient(sections, 0);
    const b1 = coefficient(sections, 1);
    const b2 = coefficient(sections, 2);
    const a1 = coefficient(sections, 3);
    const a2 = coefficient(sections, 4);
    const d0 = coefficient(sections, 5);
    const d1 = coefficient(sections, 6);
    const d2 = coefficient(sections, 7);
    const c1 = coefficient(sections, 8);
    const c2 = coefficient(sections, 9);
    let at = first;
    for (let i = 0; i < count; i++, at += stepBytes) {
      const px = f64x2.promote_low_f32x4(v128.load64_zero(at));
      const py = f64x2.add(f64x2.mul(b0, px), p1);
      p1 = f64x2.sub(f64x2.add(f64x2.mul(b1, px), p2), f64x2.mul(a1, py));
      p2 = f64x2.sub(f64x2.mul(b2, px), f64x2.mul(a2, py));
      const pz = f64x2.add(f64x2.mul(d0, py), p3);
      p3 = f64x2.sub(f64x2.add(f64x2.mul(d1, py), p4), f64x2.mul(c1, pz));
      p4 = f64x2.sub(f64x2.mul(d2, py), f64x2.mul(c2, pz));
      v128.store64_lane(at, f32x4.demote_f64x2_zero(pz), 0);

      const qx = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
      const qy = f64x2.add(f64x2.mul(b0, qx), q1);
      q1 = f64x2.sub(f64x2.add(f64x2.mul(b1, qx), q2), f64x2.mul(a1, qy));
      q2 = f64x2.sub(f64x2.mul(b2, qx), f64x2.mul(a2, qy));
      const qz = f64x2.add(f64x2.mul(d0, qy), q3);
      q3 = f64x2.sub(f64x2.add(f64x2.mul(d1, qy), q4), f64x2.mul(c1, qz));
      q4 = f64x2.sub(f64x2.mul(d2, qy), f64x2.mul(c2, qz));
      v128.store64_lane(at, f32x4.demote_f64x2_zero(qz), 0, 8);
    }
    v128.store(state, flushed(p1), 0);
    v128.store(state, flushed(q1), 16);
    v128.store(state, flushed(p2), 32);
    v128.store(state, flushed(q2), 48);
    v128.store(state, flushed(p3), 64);
    v128.store(state, flushed(q3), 80);
    v128.store(state, flushed(p4), 96);
    v128.store(state, flushed(q4), 112);
  }
}

// On a flat channel the state decays into subnormal numbers, which processors work on very slowly.
function flushed(state: v128): v128 {
  return v128.andnot(state, f64x2.lt(f64x2.abs(state), f64x2.splat(1e-30)));
}
