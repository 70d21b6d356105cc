// Matrix products and B-spline sampling for fMRI. Matrices are f32, row after row; volumes have x fastest.

function bytes(count: i32): usize {
  return (<usize>count) << 2;
}

function addProduct(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b));
}

function allZero(a0: usize, a1: usize, a2: usize, a3: usize, at: usize): bool {
  return (load<u32>(a0 + at) | load<u32>(a1 + at) | load<u32>(a2 + at) | load<u32>(a3 + at)) === 0;
}

// c = a × b, where a is rows × inner and b is inner × columns. Zeros at the ends of a's rows cost nothing, so a
// banded matrix is fast. Tiles are 4 × 8; the last ones overlap their neighbours instead of passing the edge.
export function multiply(a: usize, b: usize, c: usize, rows: i32, inner: i32, columns: i32): void {
  if (columns < 8) {
    multiplyNarrow(a, b, c, rows, inner, columns);
    return;
  }
  const stride = bytes(columns);
  for (let row = 0; row < rows; row += 4) {
    const row1 = min(row + 1, rows - 1);
    const row2 = min(row + 2, rows - 1);
    const row3 = min(row + 3, rows - 1);
    const a0 = a + bytes(row * inner);
    const a1 = a + bytes(row1 * inner);
    const a2 = a + bytes(row2 * inner);
    const a3 = a + bytes(row3 * inner);
    let first: usize = 0;
    let end = bytes(inner);
    while (first < end && allZero(a0, a1, a2, a3, first)) first += 4;
    while (end > first && allZero(a0, a1, a2, a3, end - 4)) end -= 4;
    for (let column = 0; column < columns; column += 8) {
      const offset = bytes(min(column, columns - 8));
      let from = b + offset + (first >> 2) * stride;
      let l0 = f32x4.splat(0);
      let l1 = l0;
      let l2 = l0;
      let l3 = l0;
      let r0 = l0;
      let r1 = l0;
      let r2 = l0;
      let r3 = l0;
      for (let at = first; at < end; at += 4, from += stride) {
        const left = v128.load(from);
        const right = v128.load(from, 16);
        let weight = v128.load32_splat(a0 + at);
        l0 = addProduct(l0, weight, left);
        r0 = addProduct(r0, weight, right);
        weight = v128.load32_splat(a1 + at);
        l1 = addProduct(l1, weight, left);
        r1 = addProduct(r1, weight, right);
        weight = v128.load32_splat(a2 + at);
        l2 = addProduct(l2, weight, left);
        r2 = addProduct(r2, weight, right);
        weight = v128.load32_splat(a3 + at);
        l3 = addProduct(l3, weight, left);
        r3 = addProduct(r3, weight, right);
      }
      storePair(c + offset + stride * <usize>row, l0, r0);
      storePair(c + offset + stride * <usize>row1, l1, r1);
      storePair(c + offset + stride * <usize>row2, l2, r2);
      storePair(c + offset + stride * <usize>row3, l3, r3);
    }
  }
}

function storePair(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

function multiplyNarrow(a: usize, b: usize, c: usize, rows: i32, inner: i32, columns: i32): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let total: f32 = 0;
      for (let k = 0; k < inner; k++) {
        total += load<f32>(a + bytes(row * inner + k)) * load<f32>(b + bytes(k * columns + column));
      }
      store<f32>(c + bytes(row * columns + column), total);
    }
  }
}

export function dot(a: usize, b: usize, count: i32): f32 {
  // Four sums at once, since each addition waits for the last.
  let four = f32x4.splat(0);
  let second = four;
  let third = four;
  let fourth = four;
  let at: usize = 0;
  for (const end = bytes(count & ~15); at < end; at += 64) {
    four = addProduct(four, v128.load(a + at), v128.load(b + at));
    second = addProduct(second, v128.load(a + at, 16), v128.load(b + at, 16));
    third = addProduct(third, v128.load(a + at, 32), v128.load(b + at, 32));
    fourth = addProduct(fourth, v128.load(a + at, 48), v128.load(b + at, 48));
  }
  four = f32x4.add(f32x4.add(four, second), f32x4.add(third, fourth));
  for (const end = bytes(count & ~3); at < end; at += 16)
    four = addProduct(four, v128.load(a + at), v128.load(b + at));
  let total = sumOfLanes(four);
  for (; at < bytes(count); at += 4) total += load<f32>(a + at) * load<f32>(b + at);
  return total;
}

export function transpose(from: usize, to: usize, rows: i32, columns: i32): void {
  const stride = bytes(columns);
  for (let column = 0; column < columns; column++) {
    let at = from + bytes(column);
    for (let row = 0; row < rows; row++, at += stride, to += 4) store<f32>(to, load<f32>(at));
  }
}

// Solves L·x = data in place for every column (a multiple of 4). Row n of `factor` holds L[n][n], L[n][n−1], …
export function solveBanded(factor: usize, band: i32, data: usize, rows: i32, columns: i32): void {
  const stride = bytes(columns);
  for (let row = 0; row < rows; row++, factor += bytes(band), data += stride) {
    const scale = f32x4.splat(1 / load<f32>(factor));
    const lags = min(row, band - 1);
    for (let at = data; at < data + stride; at += 16) {
      let earlier = f32x4.splat(0);
      for (let lag = lags; lag > 0; lag--) {
        earlier = addProduct(
          earlier,
          v128.load32_splat(factor + bytes(lag)),
          v128.load(at - stride * <usize>lag),
        );
      }
      v128.store(at, f32x4.mul(scale, f32x4.sub(v128.load(at), earlier)));
    }
  }
}

// The sum of squares down each column (a multiple of 4).
export function columnSquares(data: usize, rows: i32, columns: i32, totals: usize): void {
  const stride = bytes(columns);
  memory.fill(totals, 0, stride);
  for (let row = 0; row < rows; row++, data += stride) {
    for (let at: usize = 0; at < stride; at += 16) {
      const values = v128.load(data + at);
      v128.store(totals + at, addProduct(v128.load(totals + at), values, values));
    }
  }
}

// In the samplers below a point is a vector (x, y, z, 0), so one polynomial gives a weight for all three axes.
// `matrix` holds the four columns of an affine map into the coefficients, which are padded on every side.

function mapped(matrix: usize, x: v128, y: v128, z: v128): v128 {
  const moved = addProduct(v128.load(matrix, 48), v128.load(matrix), x);
  return addProduct(addProduct(moved, v128.load(matrix, 16), y), v128.load(matrix, 32), z);
}

function addressOf(corner: usize, centre: v128, rowBytes: usize, sliceBytes: usize): usize {
  const x = <usize>(<i32>f32x4.extract_lane(centre, 0));
  const y = <usize>(<i32>f32x4.extract_lane(centre, 1));
  const z = <usize>(<i32>f32x4.extract_lane(centre, 2));
  return corner + (x << 2) + y * rowBytes + z * sliceBytes;
}

function alongY(weights: v128): v128 {
  return f32x4.shuffle(weights, weights, 1, 1, 1, 1);
}

function alongZ(weights: v128): v128 {
  return f32x4.shuffle(weights, weights, 2, 2, 2, 2);
}

function alongX(w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return i64x2.shuffle(f32x4.shuffle(w0, w1, 0, 4, 0, 4), f32x4.shuffle(w2, w3, 0, 4, 0, 4), 0, 2);
}

function sumOfLanes(four: v128): f32 {
  const two = f32x4.add(four, f32x4.shuffle(four, four, 2, 3, 0, 1));
  return f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1);
}

function blend3(at: usize, step: usize, w0: v128, w1: v128, w2: v128): v128 {
  const two = addProduct(f32x4.mul(w0, v128.load(at)), w1, v128.load(at + step));
  return addProduct(two, w2, v128.load(at + 2 * step));
}

// Degree-2 splines at scattered points. A point that lands outside the box in `bounds` (low, high) gives NaN.
export function sampleQuadratic(
  coefficients: usize,
  rowBytes: usize,
  sliceBytes: usize,
  matrix: usize,
  bounds: usize,
  points: usize,
  count: i32,
  output: usize,
): void {
  const corner = coefficients - 4 - rowBytes - sliceBytes;
  const half = f32x4.splat(0.5);
  for (let i = 0; i < count; i++, points += 16, output += 4) {
    const point = mapped(
      matrix,
      v128.load32_splat(points),
      v128.load32_splat(points, 4),
      v128.load32_splat(points, 8),
    );
    if (
      !i32x4.all_true(v128.and(f32x4.ge(point, v128.load(bounds)), f32x4.le(point, v128.load(bounds, 16))))
    ) {
      store<f32>(output, NaN);
      continue;
    }
    const centre = f32x4.nearest(point);
    const t = f32x4.sub(point, centre);
    const w0 = f32x4.mul(half, squared(f32x4.sub(half, t)));
    const w1 = f32x4.sub(f32x4.splat(0.75), squared(t));
    const w2 = f32x4.mul(half, squared(f32x4.add(half, t)));
    const y0 = alongY(w0);
    const y1 = alongY(w1);
    const y2 = alongY(w2);
    const at = addressOf(corner, centre, rowBytes, sliceBytes);
    let row = f32x4.mul(alongZ(w0), blend3(at, rowBytes, y0, y1, y2));
    row = addProduct(row, alongZ(w1), blend3(at + sliceBytes, rowBytes, y0, y1, y2));
    row = addProduct(row, alongZ(w2), blend3(at + 2 * sliceBytes, rowBytes, y0, y1, y2));
    store<f32>(output, sumOfLanes(f32x4.replace_lane(f32x4.mul(row, alongX(w0, w1, w2, w2)), 3, 0)));
  }
}

function squared(values: v128): v128 {
  return f32x4.mul(values, values);
}

// The degree-4 B-spline at distances of 0.5 to 1.5.
function quarticShoulder(d: v128): v128 {
  const cubic = addProduct(f32x4.splat(5.0 / 6), d, f32x4.splat(-1.0 / 6));
  const linear = addProduct(f32x4.splat(5.0 / 24), d, addProduct(f32x4.splat(-1.25), d, cubic));
  return addProduct(f32x4.splat(55.0 / 96), d, linear);
}

// Degree-4 splines along one row of the output grid, from x = `first` up to `end`; all of it must land inside.
// `weights` is room for five vectors.
export function sampleQuarticRow(
  coefficients: usize,
  rowBytes: usize,
  sliceBytes: usize,
  matrix: usize,
  weights: usize,
  first: i32,
  end: i32,
  y: f32,
  z: f32,
  output: usize,
): void {
  const corner = coefficients - 2 * (4 + rowBytes + sliceBytes);
  const start = mapped(matrix, f32x4.splat(0), f32x4.splat(y), f32x4.splat(z));
  for (let x = first; x < end; x++) {
    const point = addProduct(start, v128.load(matrix), f32x4.splat(<f32>x));
    const centre = f32x4.nearest(point);
    const t = f32x4.sub(point, centre);
    const tt = squared(t);
    const w0 = f32x4.mul(f32x4.splat(1.0 / 24), squared(squared(f32x4.sub(f32x4.splat(0.5), t))));
    const w1 = quarticShoulder(f32x4.add(f32x4.splat(1), t));
    const w2 = addProduct(
      f32x4.splat(115.0 / 192),
      tt,
      addProduct(f32x4.splat(-0.625), tt, f32x4.splat(0.25)),
    );
    const w3 = quarticShoulder(f32x4.sub(f32x4.splat(1), t));
    const w4 = f32x4.mul(f32x4.splat(1.0 / 24), squared(squared(f32x4.add(f32x4.splat(0.5), t))));
    storePair(weights, alongZ(w0), alongZ(w1));
    storePair(weights + 32, alongZ(w2), alongZ(w3));
    v128.store(weights, alongZ(w4), 64);
    const y0 = alongY(w0);
    const y1 = alongY(w1);
    const y2 = alongY(w2);
    const y3 = alongY(w3);
    const y4 = alongY(w4);
    let at = addressOf(corner, centre, rowBytes, sliceBytes);
    let four = f32x4.splat(0);
    let fifth = f32x4.splat(0);
    for (let slice: usize = 0; slice < 80; slice += 16, at += sliceBytes) {
      const at1 = at + rowBytes;
      const at2 = at1 + rowBytes;
      const at3 = at2 + rowBytes;
      const at4 = at3 + rowBytes;
      let near = addProduct(f32x4.mul(y0, v128.load(at)), y1, v128.load(at1));
      near = addProduct(
        addProduct(addProduct(near, y2, v128.load(at2)), y3, v128.load(at3)),
        y4,
        v128.load(at4),
      );
      let far = addProduct(f32x4.mul(y0, v128.load32_zero(at, 16)), y1, v128.load32_zero(at1, 16));
      far = addProduct(addProduct(far, y2, v128.load32_zero(at2, 16)), y3, v128.load32_zero(at3, 16));
      far = addProduct(far, y4, v128.load32_zero(at4, 16));
      four = addProduct(four, v128.load(weights + slice), near);
      fifth = addProduct(fifth, v128.load(weights + slice), far);
    }
    store<f32>(output + bytes(x), sumOfLanes(addProduct(f32x4.mul(four, alongX(w0, w1, w2, w3)), fifth, w4)));
  }
}
