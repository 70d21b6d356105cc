type Values = Float32Array | Float64Array;

/** Moves the values of [first, end) that are under `limit` to its start, without a branch, and gives where they end. */
function partition(values: Values, first: number, end: number, limit: number): number {
  let under = first;
  for (let at = first; at < end; at++) {
    const value = values[at];
    values[at] = values[under];
    values[under] = value;
    under += +(value < limit);
  }
  return under;
}

/** The same for the values that equal `least`. */
function gather(values: Values, first: number, end: number, least: number): number {
  let equal = first;
  for (let at = first; at < end; at++) {
    if (values[at] > least) continue;
    const value = values[at];
    values[at] = values[equal];
    values[equal++] = value;
  }
  return equal;
}

/** The value that sorting would put at `rank`, in linear time. It reorders `values`, which hold no NaN, around that. */
export function selectRank(values: Values, rank: number): number {
  for (let first = 0, end = values.length; end - first > 1;) {
    const a = values[first];
    const b = values[(first + end) >> 1];
    const c = values[end - 1];
    const pivot = a < b ? (b < c ? b : a < c ? c : a) : a < c ? a : b < c ? c : b;
    const under = partition(values, first, end, pivot);
    if (rank < under) end = under;
    else if (under > first) first = under;
    else if (rank < (first = gather(values, first, end, pivot))) break;
  }
  return values[rank];
}

/** The same as `quantile`, by `selectRank`. */
export function selectQuantile(values: Values, share: number): number {
  const place = share * (values.length - 1);
  const below = Math.floor(place);
  const value = selectRank(values, below);
  if (place === below) return value;
  let next = Infinity;
  for (let i = below + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return value + (place - below) * (next - value);
}
