// Cascades of second-order filters on four channels at once.
//
// A frame is one sample of four channels as four f64, in two vectors. Single precision cannot hold a 0.3 Hz pole
// at kilohertz rates. Sections are taken two at a time, so that four independent recursions hide each other's
// latency. Multiplying and adding are fused where the processor can, which changes only the last bits of a double.

// Interleaves four rows of `count` f32, `rowBytes` apart, into frames. An odd count is rounded up.
export function toFrames(rows: usize, rowBytes: usize, frames: usize, count: i32): void {
  for (let i = 0; i < count; i += 2, rows += 8, frames += 64) {
    const a = f64x2.promote_low_f32x4(v128.load64_zero(rows));
    const b = f64x2.promote_low_f32x4(v128.load64_zero(rows + rowBytes));
    const c = f64x2.promote_low_f32x4(v128.load64_zero(rows + 2 * rowBytes));
    const d = f64x2.promote_low_f32x4(v128.load64_zero(rows + 3 * rowBytes));
    v128.store(frames, f64x2.shuffle(a, b, 0, 2), 0);
    v128.store(frames, f64x2.shuffle(c, d, 0, 2), 16);
    v128.store(frames, f64x2.shuffle(a, b, 1, 3), 32);
    v128.store(frames, f64x2.shuffle(c, d, 1, 3), 48);
  }
}

// The way back, multiplying by `gain`.
export function toRows(rows: usize, rowBytes: usize, frames: usize, count: i32, gain: f64): void {
  const scale = f64x2.splat(gain);
  for (let i = 0; i < count; i += 2, rows += 8, frames += 64) {
    const ab = f32x4.shuffle(narrowed(frames, scale), narrowed(frames + 32, scale), 0, 4, 1, 5);
    const cd = f32x4.shuffle(narrowed(frames + 16, scale), narrowed(frames + 48, scale), 0, 4, 1, 5);
    v128.store64_lane(rows, ab, 0);
    v128.store64_lane(rows + rowBytes, ab, 1);
    v128.store64_lane(rows + 2 * rowBytes, cd, 0);
    v128.store64_lane(rows + 3 * rowBytes, cd, 1);
  }
}

function narrowed(at: usize, scale: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.mul(v128.load(at), scale));
}

// Filters `count` frames in place, from `first` in steps of `stepBytes` (32 or −32), in direct form II.
// Every b0 is 1. `sections` holds b1, b2, −a1 and −a2 of each section, every number twice over; `state` holds each
// section's last two inner values, a frame each.
export function cascade(
  sections: usize,
  sectionCount: i32,
  state: usize,
  first: usize,
  stepBytes: i32,
  count: i32,
): void {
  for (let pair = 0; pair < sectionCount >> 1; pair++, sections += 128, state += 128) {
    let p1 = v128.load(state, 0);
    let q1 = v128.load(state, 16);
    let p2 = v128.load(state, 32);
    let q2 = v128.load(state, 48);
    let p3 = v128.load(state, 64);
    let q3 = v128.load(state, 80);
    let p4 = v128.load(state, 96);
    let q4 = v128.load(state, 112);
    // With its zeros on the unit circle, as in nearly every filter here, a section's b2 is 1 too.
    const scalesB2 = load<f64>(sections, 16) !== 1 || load<f64>(sections, 80) !== 1;
    let at = first;
    for (let i = 0; i < count; i++, at += stepBytes) {
      let p = v128.load(at, 0);
      let q = v128.load(at, 16);
      let weight = v128.load(sections, 48);
      p = f64x2.relaxed_madd(weight, p2, p);
      q = f64x2.relaxed_madd(weight, q2, q);
      weight = v128.load(sections, 32);
      const pu = f64x2.relaxed_madd(weight, p1, p);
      const qu = f64x2.relaxed_madd(weight, q1, q);
      if (scalesB2) {
        p2 = f64x2.mul(p2, v128.load(sections, 16));
        q2 = f64x2.mul(q2, v128.load(sections, 16));
      }
      weight = v128.load(sections, 0);
      p = f64x2.add(pu, f64x2.relaxed_madd(weight, p1, p2));
      q = f64x2.add(qu, f64x2.relaxed_madd(weight, q1, q2));
      p2 = p1;
      q2 = q1;
      p1 = pu;
      q1 = qu;

      weight = v128.load(sections, 112);
      p = f64x2.relaxed_madd(weight, p4, p);
      q = f64x2.relaxed_madd(weight, q4, q);
      weight = v128.load(sections, 96);
      const pv = f64x2.relaxed_madd(weight, p3, p);
      const qv = f64x2.relaxed_madd(weight, q3, q);
      if (scalesB2) {
        p4 = f64x2.mul(p4, v128.load(sections, 80));
        q4 = f64x2.mul(q4, v128.load(sections, 80));
      }
      weight = v128.load(sections, 64);
      p = f64x2.add(pv, f64x2.relaxed_madd(weight, p3, p4));
      q = f64x2.add(qv, f64x2.relaxed_madd(weight, q3, q4));
      p4 = p3;
      q4 = q3;
      p3 = pv;
      q3 = qv;
      v128.store(at, p, 0);
      v128.store(at, q, 16);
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
  if (sectionCount & 1) lastSection(sections, state, first, stepBytes, count);
}

// The one that an odd number leaves over.
function lastSection(section: usize, state: usize, at: usize, stepBytes: i32, count: i32): void {
  const b1 = v128.load(section, 0);
  const b2 = v128.load(section, 16);
  const minusA1 = v128.load(section, 32);
  const minusA2 = v128.load(section, 48);
  let p1 = v128.load(state, 0);
  let q1 = v128.load(state, 16);
  let p2 = v128.load(state, 32);
  let q2 = v128.load(state, 48);
  for (let i = 0; i < count; i++, at += stepBytes) {
    const p = f64x2.relaxed_madd(minusA1, p1, f64x2.relaxed_madd(minusA2, p2, v128.load(at, 0)));
    const q = f64x2.relaxed_madd(minusA1, q1, f64x2.relaxed_madd(minusA2, q2, v128.load(at, 16)));
    v128.store(at, f64x2.add(p, f64x2.relaxed_madd(b1, p1, f64x2.mul(b2, p2))), 0);
    v128.store(at, f64x2.add(q, f64x2.relaxed_madd(b1, q1, f64x2.mul(b2, q2))), 16);
    p2 = p1;
    q2 = q1;
    p1 = p;
    q1 = q;
  }
  v128.store(state, flushed(p1), 0);
  v128.store(state, flushed(q1), 16);
  v128.store(state, flushed(p2), 32);
  v128.store(state, flushed(q2), 48);
}

// On a flat channel the state decays into subnormal numbers, which processors work on very slowly.
function flushed(state: v128): v128 {
  return v128.andnot(state, f64x2.lt(f64x2.abs(state), f64x2.splat(1e-30)));
}
