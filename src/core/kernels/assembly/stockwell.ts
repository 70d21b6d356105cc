// One row of the Stockwell transform, by direct convolution.

function magnitude(re: v128, im: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
}

// The wavelet's real part is even and its imaginary part odd, so samples the same distance before and after
// share a weight. `weights` holds the real and imaginary weight for each distance from 0 to `reach`, with the
// first halved. Sixteen outputs are made at a time, so `count` is rounded up.
export function magnitudes(signal: usize, weights: usize, reach: i32, output: usize, count: i32): void {
  for (let done = 0; done < count; done += 16, signal += 64, output += 64) {
    let re0 = f32x4.splat(0);
    let re1 = re0;
    let re2 = re0;
    let re3 = re0;
    let im0 = re0;
    let im1 = re0;
    let im2 = re0;
    let im3 = re0;
    for (let away: usize = 0; away <= (<usize>reach) << 2; away += 4) {
      const even = v128.load32_splat(weights + 2 * away);
      const odd = v128.load32_splat(weights + 2 * away, 4);
      const early = signal - away;
      const late = signal + away;
      let before = v128.load(early);
      let after = v128.load(late);
      re0 = f32x4.relaxed_madd(even, f32x4.add(after, before), re0);
      im0 = f32x4.relaxed_madd(odd, f32x4.sub(after, before), im0);
      before = v128.load(early, 16);
      after = v128.load(late, 16);
      re1 = f32x4.relaxed_madd(even, f32x4.add(after, before), re1);
      im1 = f32x4.relaxed_madd(odd, f32x4.sub(after, before), im1);
      before = v128.load(early, 32);
      after = v128.load(late, 32);
      re2 = f32x4.relaxed_madd(even, f32x4.add(after, before), re2);
      im2 = f32x4.relaxed_madd(odd, f32x4.sub(after, before), im2);
      before = v128.load(early, 48);
      after = v128.load(late, 48);
      re3 = f32x4.relaxed_madd(even, f32x4.add(after, before), re3);
      im3 = f32x4.relaxed_madd(odd, f32x4.sub(after, before), im3);
    }
    v128.store(output, magnitude(re0, im0));
    v128.store(output, magnitude(re1, im1), 16);
    v128.store(output, magnitude(re2, im2), 32);
    v128.store(output, magnitude(re3, im3), 48);
  }
}
