// Reads between samples. The filter's `bank` has a row of 40 taps, the twentieth on the sample before the position,
// for each of 129 places from that sample to the next. Blending the two nearest rows is more exact than picking one
// from thousands, and the bank stays in the processor's nearest cache.
import { pairSums } from '../signals/sliding-dots';

const REACH = 19;
const ROW_BYTES = 160;
const PLACE_BITS = 7;
// Positions are whole numbers of 2⁻³² samples.
const ONE_SAMPLE: f64 = 4294967296;
const BLEND_BITS = 32 - PLACE_BITS;

function eightTaps(from: usize, row: usize, total: v128): v128 {
  return f32x4.relaxed_madd(
    v128.load(from),
    v128.load(row),
    f32x4.relaxed_madd(v128.load(from, 16), v128.load(row, 16), total),
  );
}

// The four lanes add up to the value.
function valueAt(input: usize, position: i64, bank: usize): v128 {
  const from = input + ((<usize>(position >> 32)) << 2);
  const row = bank + (<u32>position >> BLEND_BITS) * ROW_BYTES;
  let before = f32x4.splat(0);
  let after = before;
  for (let at: usize = 0; at < <usize>ROW_BYTES; at += 32) {
    before = inline.always(eightTaps(from + at, row + at, before));
    after = inline.always(eightTaps(from + at, row + at + ROW_BYTES, after));
  }
  const blend = <f32>(<i32>position & ((1 << BLEND_BITS) - 1)) * (1 / <f32>(1 << BLEND_BITS));
  return f32x4.relaxed_madd(f32x4.splat(blend), f32x4.sub(after, before), before);
}

// Output j is the input at `first` + j × `step` samples. `count` is rounded up to four.
export function readBetween(
  input: usize,
  first: f64,
  step: f64,
  count: i32,
  bank: usize,
  output: usize,
): void {
  const stride = <i64>(step * ONE_SAMPLE);
  let position = <i64>((first - <f64>REACH) * ONE_SAMPLE);
  for (let j = 0; j < count; j += 4, position += 4 * stride, output += 16) {
    const a = inline.always(valueAt(input, position, bank));
    const b = inline.always(valueAt(input, position + stride, bank));
    const c = inline.always(valueAt(input, position + 2 * stride, bank));
    const d = inline.always(valueAt(input, position + 3 * stride, bank));
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
  }
}

// The same for an input that repeats every `size` samples. As much of it as is needed is written out in `work`.
export function readCycle(
  cycle: usize,
  size: i32,
  first: f64,
  step: f64,
  count: i32,
  bank: usize,
  output: usize,
  work: usize,
): void {
  const start = <i32>floor(first) - REACH;
  const length = <i32>(step * <f64>(count + 3)) + 2 * (REACH + 2);
  for (let done = 0, from = ((start % size) + size) % size; done < length; done += size - from, from = 0) {
    const part = min(size - from, length - done);
    memory.copy(work + ((<usize>done) << 2), cycle + ((<usize>from) << 2), (<usize>part) << 2);
  }
  readBetween(work, first - <f64>start, step, count, bank, output);
}
