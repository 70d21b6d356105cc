// Peaks and troughs that nothing within `reach` samples exceeds, and that pass the least size of their bin.

function sizeAt(signal: usize, at: i32): f32 {
  return abs(load<f32>(signal + ((<usize>at) << 2)));
}

function isTip(signal: usize, at: i32, reach: i32): bool {
  const height = sizeAt(signal, at);
  for (let away = 2; away <= reach; away++) {
    if (sizeAt(signal, at + away) > height || sizeAt(signal, at - away) >= height) return false;
  }
  return true;
}

// Writes those from `first` up to `end`, and gives their number. The first bin of `size` samples is `lead` short.
export function tips(
  signal: usize,
  first: i32,
  end: i32,
  reach: i32,
  size: i32,
  lead: i32,
  leasts: usize,
  found: usize,
): i32 {
  let count = 0;
  for (let bin = (first + lead) / size; bin * size - lead < end; bin++) {
    const least = v128.load32_splat(leasts + ((<usize>bin) << 2));
    const to = min(end, (bin + 1) * size - lead);
    for (let from = max(first, bin * size - lead); from < to; from += 4) {
      const place = signal + ((<usize>from) << 2);
      const own = f32x4.abs(v128.load(place));
      const overBefore = f32x4.gt(own, f32x4.pmax(least, f32x4.abs(v128.load(place - 4))));
      let lanes = i32x4.bitmask(v128.and(overBefore, f32x4.ge(own, f32x4.abs(v128.load(place + 4)))));
      for (; lanes !== 0; lanes &= lanes - 1) {
        const at = from + ctz(lanes);
        if (at >= to || !isTip(signal, at, reach)) continue;
        store<i32>(found + ((<usize>count) << 2), at);
        count++;
      }
    }
  }
  return count;
}
