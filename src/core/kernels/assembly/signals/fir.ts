// Short filters applied directly. `count` is rounded up to 16, so the rows need slack at their ends.

// output[i] = Σ taps[k] × input[i + k], sixteen outputs at a time.
export function slide(input: usize, output: usize, count: i32, taps: usize, tapCount: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let lag: usize = 0; lag < (<usize>tapCount) << 2; lag += 4) {
      const tap = v128.load32_splat(taps + lag);
      const from = input + at + lag;
      a = f32x4.relaxed_madd(tap, v128.load(from, 0), a);
      b = f32x4.relaxed_madd(tap, v128.load(from, 16), b);
      c = f32x4.relaxed_madd(tap, v128.load(from, 32), c);
      d = f32x4.relaxed_madd(tap, v128.load(from, 48), d);
    }
    v128.store(output + at, a, 0);
    v128.store(output + at, b, 16);
    v128.store(output + at, c, 32);
    v128.store(output + at, d, 48);
  }
}
