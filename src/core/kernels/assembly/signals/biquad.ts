// Zero-phase cascades of second-order filters on four channels at once, in the frames of `fft`.
//
// A stage is two sections in direct form II, so that their recursions hide each other's latency. It is nine vectors:
// b1, b2, −a1 and −a2 of each section, whose b0 is taken for 1, and then the gain that makes up for that. An exact
// stage holds these and its state as f64, since single precision cannot hold a 0.3 Hz pole at kilohertz rates; a quick
// one holds them as f32. Multiplying and adding are fused where the processor can, which changes only the last bits.
export { transpose } from '../fft';

const FRAME: usize = 16;
const STAGE_BYTES: usize = 144;
const SECOND_SECTION: usize = 64;
// Each section's last two inner values. As f64 they take two vectors each.
const STATE_BYTES: usize = 128;
// Frames taken through all stages at a time; they stay in the first-level cache.
const CHUNK = 1024;

function exactInner(section: usize, input: v128, last: v128, earlier: v128): v128 {
  const partial = f64x2.relaxed_madd(earlier, v128.load(section, 48), input);
  return f64x2.relaxed_madd(last, v128.load(section, 32), partial);
}

// With its zeros on the unit circle, as in nearly every filter here, a section's b2 is 1 too, which spares a product.
function exactOutput(section: usize, inner: v128, last: v128, earlier: v128, scalesB2: bool): v128 {
  const partial = scalesB2
    ? f64x2.relaxed_madd(earlier, v128.load(section, 16), inner)
    : f64x2.add(earlier, inner);
  return f64x2.relaxed_madd(last, v128.load(section), partial);
}

// The inner value of a section whose input has always stood at a level.
function exactRest(section: usize, level: v128): v128 {
  return f64x2.div(
    level,
    f64x2.sub(f64x2.sub(f64x2.splat(1), v128.load(section, 32)), v128.load(section, 48)),
  );
}

function settleExact(stage: usize, state: usize, frame: usize): void {
  for (let half: usize = 0; half < 2; half++, state += 16) {
    const first = exactRest(stage, f64x2.promote_low_f32x4(v128.load64_zero(frame + 8 * half)));
    const second = exactRest(stage + SECOND_SECTION, exactOutput(stage, first, first, first, true));
    v128.store(state, first, 0);
    v128.store(state, first, 32);
    v128.store(state, second, 64);
    v128.store(state, second, 96);
  }
}

// Inlined with fixed flags, so that each kind of stage has a loop of its own.
function runExact(
  stage: usize,
  state: usize,
  at: usize,
  step: i32,
  count: i32,
  isPair: bool,
  scalesB2: bool,
): void {
  const second = stage + SECOND_SECTION;
  let p1 = v128.load(state, 0);
  let q1 = v128.load(state, 16);
  let p2 = v128.load(state, 32);
  let q2 = v128.load(state, 48);
  let p3 = v128.load(state, 64);
  let q3 = v128.load(state, 80);
  let p4 = v128.load(state, 96);
  let q4 = v128.load(state, 112);
  for (let i = 0; i < count; i++, at += step) {
    const pu = exactInner(stage, f64x2.promote_low_f32x4(v128.load64_zero(at)), p1, p2);
    const qu = exactInner(stage, f64x2.promote_low_f32x4(v128.load64_zero(at, 8)), q1, q2);
    let p = inline.always(exactOutput(stage, pu, p1, p2, scalesB2));
    let q = inline.always(exactOutput(stage, qu, q1, q2, scalesB2));
    p2 = p1;
    q2 = q1;
    p1 = pu;
    q1 = qu;
    if (isPair) {
      const pv = exactInner(second, p, p3, p4);
      const qv = exactInner(second, q, q3, q4);
      p = inline.always(exactOutput(second, pv, p3, p4, scalesB2));
      q = inline.always(exactOutput(second, qv, q3, q4, scalesB2));
      p4 = p3;
      q4 = q3;
      p3 = pv;
      q3 = qv;
    }
    const gain = v128.load(stage, 128);
    const low = f32x4.demote_f64x2_zero(f64x2.mul(p, gain));
    v128.store(at, i64x2.shuffle(low, f32x4.demote_f64x2_zero(f64x2.mul(q, gain)), 0, 2));
  }
  v128.store(state, p1, 0);
  v128.store(state, q1, 16);
  v128.store(state, p2, 32);
  v128.store(state, q2, 48);
  v128.store(state, p3, 64);
  v128.store(state, q3, 80);
  v128.store(state, p4, 96);
  v128.store(state, q4, 112);
}

function exactStage(stage: usize, state: usize, at: usize, step: i32, count: i32, isPair: bool): void {
  const scalesB2 = load<f64>(stage, 16) !== 1 || (isPair && load<f64>(stage, 80) !== 1);
  if (scalesB2) inline.always(runExact(stage, state, at, step, count, true, true));
  else if (isPair) inline.always(runExact(stage, state, at, step, count, true, false));
  else inline.always(runExact(stage, state, at, step, count, false, false));
  // On a flat channel the state decays into subnormal numbers, which processors work on very slowly.
  for (const end = state + STATE_BYTES; state < end; state += 16) {
    const inner = v128.load(state);
    v128.store(state, v128.andnot(inner, f64x2.lt(f64x2.abs(inner), f64x2.splat(1e-30))));
  }
}

function settleQuick(stage: usize, state: usize, frame: usize): void {
  let level = v128.load(frame);
  for (let section = 0; section < 2; section++, stage += SECOND_SECTION, state += 32) {
    const inner = f32x4.div(level, f32x4.splat(1 - load<f32>(stage, 32) - load<f32>(stage, 48)));
    v128.store(state, inner);
    v128.store(state, inner, 16);
    level = f32x4.mul(inner, f32x4.splat(1 + load<f32>(stage) + load<f32>(stage, 16)));
  }
}

function quickStage(stage: usize, state: usize, at: usize, step: i32, count: i32, scalesB2: bool): void {
  const b1 = v128.load(stage, 0);
  const b2 = v128.load(stage, 16);
  const a1 = v128.load(stage, 32);
  const a2 = v128.load(stage, 48);
  const d1 = v128.load(stage, 64);
  const d2 = v128.load(stage, 80);
  const c1 = v128.load(stage, 96);
  const c2 = v128.load(stage, 112);
  let u1 = v128.load(state, 0);
  let u2 = v128.load(state, 16);
  let v1 = v128.load(state, 32);
  let v2 = v128.load(state, 48);
  for (let i = 0; i < count; i++, at += step) {
    const u = f32x4.relaxed_madd(u1, a1, f32x4.relaxed_madd(u2, a2, v128.load(at)));
    const between = f32x4.relaxed_madd(u1, b1, scalesB2 ? f32x4.relaxed_madd(u2, b2, u) : f32x4.add(u2, u));
    const v = f32x4.relaxed_madd(v1, c1, f32x4.relaxed_madd(v2, c2, between));
    v128.store(
      at,
      f32x4.mul(
        f32x4.relaxed_madd(v1, d1, scalesB2 ? f32x4.relaxed_madd(v2, d2, v) : f32x4.add(v2, v)),
        v128.load(stage, 128),
      ),
    );
    u2 = u1;
    u1 = u;
    v2 = v1;
    v1 = v;
  }
  v128.store(state, flushed(u1), 0);
  v128.store(state, flushed(u2), 16);
  v128.store(state, flushed(v1), 32);
  v128.store(state, flushed(v2), 48);
}

function flushed(inner: v128): v128 {
  return v128.andnot(inner, f32x4.lt(f32x4.abs(inner), f32x4.splat(1e-30)));
}

// One pass over `count` frames from `at`, which starts in its steady state.
function pass(stages: usize, exact: i32, quick: i32, states: usize, at: usize, step: i32, count: i32): void {
  for (let done = 0; done < count; done += CHUNK, at += step * CHUNK) {
    const length = min(CHUNK, count - done);
    let stage = stages;
    let state = states;
    for (let left = exact; left > 0; left -= 2, stage += STAGE_BYTES, state += STATE_BYTES) {
      if (done === 0) settleExact(stage, state, at);
      exactStage(stage, state, at, step, length, left > 1);
    }
    for (let left = quick; left > 0; left -= 2, stage += STAGE_BYTES, state += STATE_BYTES) {
      if (done === 0) settleQuick(stage, state, at);
      if (load<f32>(stage, 16) === 1 && load<f32>(stage, 80) === 1)
        inline.always(quickStage(stage, state, at, step, length, false));
      else inline.always(quickStage(stage, state, at, step, length, true));
    }
  }
}

// Extends the frames beyond `edge`, in the direction of `step`, by their odd reflection.
function reflect(edge: usize, step: i32, pad: i32): void {
  const twice = f32x4.add(v128.load(edge), v128.load(edge));
  for (let away = 1; away <= pad; away++) {
    v128.store(edge + away * step, f32x4.sub(twice, v128.load(edge - away * step)));
  }
}

// Filters `count` frames forward and backward in place, with room for `pad` more on each side. The stages of the
// `exact` sections come first, and then those of the `quick` ones.
export function filterFrames(
  stages: usize,
  exact: i32,
  quick: i32,
  states: usize,
  frames: usize,
  count: i32,
  pad: i32,
): void {
  const last = frames + FRAME * <usize>(count - 1);
  reflect(frames, -16, pad);
  reflect(last, 16, pad);
  pass(stages, exact, quick, states, frames - FRAME * <usize>pad, 16, count + 2 * pad);
  pass(stages, exact, quick, states, last + FRAME * <usize>pad, -16, count + pad);
}
