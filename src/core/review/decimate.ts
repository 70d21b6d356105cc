/**
 * Two values for each run of `size` samples: its least and its greatest, in the order they came. However much
 * a trace is thinned, no peak is lost. A run that is all gap gives NaN.
 */
export function keepExtremes(samples: Float32Array, size: number): Float32Array {
  const kept = new Float32Array(2 * Math.ceil(samples.length / size)).fill(NaN);
  for (let first = 0, at = 0; first < samples.length; first += size, at += 2) {
    const end = Math.min(samples.length, first + size);
    let least = Infinity;
    let greatest = -Infinity;
    let leastLast = false;
    for (let i = first; i < end; i++) {
      const value = samples[i];
      if (value < least) {
        least = value;
        leastLast = true;
      }
      if (value > greatest) {
        greatest = value;
        leastLast = false;
      }
    }
    if (least > greatest) continue;
    kept[at] = leastLast ? greatest : least;
    kept[at + 1] = leastLast ? least : greatest;
  }
  return kept;
}
