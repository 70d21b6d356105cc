// Makes the traces in which spikes are sought, and reads fields from them. A trace has a row of f32 for each
// electrode, `pitch` bytes apart.

// rest[i] = signal[i × step] − smoothed[i]. The count is rounded up to 4.
export function remainder(signal: usize, step: i32, smoothed: usize, rest: usize, count: i32): void {
  const apart = (<usize>step) << 2;
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16, signal += 4 * apart) {
    const four = gathered(signal, 0, apart, 2 * apart, 3 * apart);
    v128.store(rest + at, f32x4.sub(four, v128.load(smoothed + at)));
  }
}

function gathered(from: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  const two = v128.load32_lane(from + b, v128.load32_zero(from + a), 1);
  return v128.load32_lane(from + d, v128.load32_lane(from + c, two, 2), 3);
}

// Three even filters at once, which share the sums of the samples at each distance. `taps` holds a vector of the three
// weights for each distance from 0 up, the first halved, and zeros past a filter's reach. The outputs are `traceBytes` apart.
// The count is rounded up to 12.
export function threeHats(
  signal: usize,
  count: i32,
  taps: usize,
  middleReach: usize,
  wideReach: usize,
  output: usize,
  traceBytes: usize,
): void {
  for (let done = 0; done < count; done += 12, signal += 48, output += 48) {
    let narrowA = f32x4.splat(0);
    let narrowB = narrowA;
    let narrowC = narrowA;
    let middleA = narrowA;
    let middleB = narrowA;
    let middleC = narrowA;
    let wideA = narrowA;
    let wideB = narrowA;
    let wideC = narrowA;
    let lag: usize = 0;
    for (; lag <= 4 * middleReach; lag += 4) {
      const narrow = v128.load32_splat(taps + 4 * lag);
      const middle = v128.load32_splat(taps + 4 * lag, 4);
      const wide = v128.load32_splat(taps + 4 * lag, 8);
      let pair = f32x4.add(v128.load(signal - lag), v128.load(signal + lag));
      narrowA = f32x4.relaxed_madd(narrow, pair, narrowA);
      middleA = f32x4.relaxed_madd(middle, pair, middleA);
      wideA = f32x4.relaxed_madd(wide, pair, wideA);
      pair = f32x4.add(v128.load(signal - lag, 16), v128.load(signal + lag, 16));
      narrowB = f32x4.relaxed_madd(narrow, pair, narrowB);
      middleB = f32x4.relaxed_madd(middle, pair, middleB);
      wideB = f32x4.relaxed_madd(wide, pair, wideB);
      pair = f32x4.add(v128.load(signal - lag, 32), v128.load(signal + lag, 32));
      narrowC = f32x4.relaxed_madd(narrow, pair, narrowC);
      middleC = f32x4.relaxed_madd(middle, pair, middleC);
      wideC = f32x4.relaxed_madd(wide, pair, wideC);
    }
    for (; lag <= 4 * wideReach; lag += 4) {
      const wide = v128.load32_splat(taps + 4 * lag, 8);
      wideA = f32x4.relaxed_madd(wide, f32x4.add(v128.load(signal - lag), v128.load(signal + lag)), wideA);
      wideB = f32x4.relaxed_madd(
        wide,
        f32x4.add(v128.load(signal - lag, 16), v128.load(signal + lag, 16)),
        wideB,
      );
      wideC = f32x4.relaxed_madd(
        wide,
        f32x4.add(v128.load(signal - lag, 32), v128.load(signal + lag, 32)),
        wideC,
      );
    }
    storeThree(output, narrowA, narrowB, narrowC);
    storeThree(output + traceBytes, middleA, middleB, middleC);
    storeThree(output + 2 * traceBytes, wideA, wideB, wideC);
  }
}

function storeThree(at: usize, a: v128, b: v128, c: v128): void {
  v128.store(at, a, 0);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
}

// The largest of each of `count` columns, which is rounded up to 4.
export function columnMaxima(rows: usize, electrodes: i32, pitch: usize, count: i32, maxima: usize): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    let most = f32x4.splat(0);
    for (let row = 0; row < electrodes; row++) most = f32x4.pmax(most, v128.load(rows + pitch * row + at));
    v128.store(maxima + at, most);
  }
}

// At each of `count` samples, listed as i32 in `times`: the sum over the electrodes weighted by each of three fields,
// and the sum of squares. `fields` has a vector for each electrode, and the four lists of sums are `sumBytes` apart.
// The count is rounded up to 4.
export function project(
  rows: usize,
  electrodes: i32,
  pitch: usize,
  times: usize,
  count: i32,
  fields: usize,
  sums: usize,
  sumBytes: usize,
): void {
  const end = fields + ((<usize>electrodes) << 4);
  for (let done = 0; done < count; done += 4, times += 16, sums += 16) {
    const a = load<usize>(times, 0) << 2;
    const b = load<usize>(times, 4) << 2;
    const c = load<usize>(times, 8) << 2;
    const d = load<usize>(times, 12) << 2;
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    let squares = first;
    for (let row = rows, weights = fields; weights < end; row += pitch, weights += 16) {
      const four = gathered(row, a, b, c, d);
      first = f32x4.relaxed_madd(four, v128.load32_splat(weights, 0), first);
      second = f32x4.relaxed_madd(four, v128.load32_splat(weights, 4), second);
      third = f32x4.relaxed_madd(four, v128.load32_splat(weights, 8), third);
      squares = f32x4.relaxed_madd(four, four, squares);
    }
    v128.store(sums, first);
    v128.store(sums + sumBytes, second);
    v128.store(sums + 2 * sumBytes, third);
    v128.store(sums + 3 * sumBytes, squares);
  }
}
