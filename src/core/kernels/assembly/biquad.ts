// Cascades of second-order filters on four channels at once.
//
// A frame is one sample of four channels as four f32. The recursion runs in f64, two channels a vector,
// because single precision cannot hold a 0.3 Hz pole at kilohertz rates. Sections are taken two at a time, so
// that four independent recursions hide each other's latency. Multiplying and adding are fused where the
// processor can, which changes only the last bits of a double.

// x + c1 × last + c2 × beforeLast. The newest value comes in last, which keeps the recursion's chain short.
function tapped(x: v128, c1: v128, last: v128, c2: v128, beforeLast: v128): v128 {
  return f64x2.relaxed_madd(c1, last, f64x2.relaxed_madd(c2, beforeLast, x));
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
// Direct form II. For each pair, `sections` holds −a1, −a2, b1/b0 and b2/b0 of each section and then the product of
// their b0, every number twice over; `state` holds each section's last two inner values, four f64 each.
export function cascade(
  sections: usize,
  pairs: i32,
  state: usize,
  first: usize,
  stepBytes: i32,
  count: i32,
): void {
  for (let pair = 0; pair < pairs; pair++, sections += 144, state += 128) {
    let p1 = v128.load(state, 0);
    let q1 = v128.load(state, 16);
    let p2 = v128.load(state, 32);
    let q2 = v128.load(state, 48);
    let p3 = v128.load(state, 64);
    let q3 = v128.load(state, 80);
    let p4 = v128.load(state, 96);
    let q4 = v128.load(state, 112);
    let at = first;
    for (let i = 0; i < count; i++, at += stepBytes) {
      let p = f64x2.promote_low_f32x4(v128.load64_zero(at, 0));
      let q = f64x2.promote_low_f32x4(v128.load64_zero(at, 8));
      let last = v128.load(sections, 0);
      let before = v128.load(sections, 16);
      p = tapped(p, last, p1, before, p2);
      q = tapped(q, last, q1, before, q2);
      const pu = p;
      const qu = q;
      last = v128.load(sections, 32);
      before = v128.load(sections, 48);
      p = tapped(p, last, p1, before, p2);
      q = tapped(q, last, q1, before, q2);
      last = v128.load(sections, 64);
      before = v128.load(sections, 80);
      p = tapped(p, last, p3, before, p4);
      q = tapped(q, last, q3, before, q4);
      const pv = p;
      const qv = q;
      last = v128.load(sections, 96);
      before = v128.load(sections, 112);
      p = tapped(p, last, p3, before, p4);
      q = tapped(q, last, q3, before, q4);
      const gain = v128.load(sections, 128);
      v128.store64_lane(at, f32x4.demote_f64x2_zero(f64x2.mul(p, gain)), 0, 0);
      v128.store64_lane(at, f32x4.demote_f64x2_zero(f64x2.mul(q, gain)), 0, 8);
      p2 = p1;
      p1 = pu;
      p4 = p3;
      p3 = pv;
      q2 = q1;
      q1 = qu;
      q4 = q3;
      q3 = qv;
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
