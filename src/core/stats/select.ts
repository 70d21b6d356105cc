/** The same as `quantile`, in linear time by Hoare's selection. It reorders `values`, which hold no NaN. */
export function selectQuantile(values: Float32Array | Float64Array, share: number): number {
  const place = share * (values.length - 1);
  const below = Math.floor(place);
  for (let first = 0, last = values.length - 1; first < last;) {
    const pivot = values[below];
    let low = first;
    let high = last;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const moved = values[low];
      values[low++] = values[high];
      values[high--] = moved;
    }
    if (high < below) first = low;
    if (low > below) last = high;
  }
  if (place === below) return values[below];
  let next = Infinity;
  for (let i = below + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return values[below] + (place - below) * (next - values[below]);
}
