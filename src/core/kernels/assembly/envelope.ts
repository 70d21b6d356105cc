// The product of band envelopes over channels, four channels at a time, in the layout of `fft`.
import { transform } from './fft';
export { forward, transpose } from './fft';

const ELEMENT: usize = 32;

// Takes from each lane the straight line between its ends, so that the frames join up as a ring.
export function level(frames: usize, size: i32): void {
  const first = v128.load(frames);
  const last = v128.load(frames + ((<usize>(size - 1)) << 4));
  const slope = f32x4.div(f32x4.sub(last, first), f32x4.splat(<f32>(size - 1)));
  for (let i = 0; i < size; i++, frames += 16) {
    v128.store(frames, f32x4.sub(f32x4.sub(v128.load(frames), first), f32x4.mul(slope, f32x4.splat(<f32>i))));
  }
}

// The conjugate of the analytic signal of `spectrum` times real `gains` and `scale`, at the even (`parity` 0) or
// odd of its `size` samples. Half its bins are zero, so each takes a transform of half the size, which fits the
// cache. Returns the buffer that holds it.
export function analytic(
  spectrum: usize,
  gains: usize,
  scale: f32,
  data: usize,
  spare: usize,
  size: i32,
  twiddles: usize,
  parity: usize,
): usize {
  for (let k: usize = 0; k < <usize>(size >> 1); k++) {
    const gain = f32x4.splat(scale * load<f32>(gains + 4 * k));
    const cos = f32x4.mul(gain, v128.load32_splat(twiddles + 8 * k * parity));
    const sin = f32x4.mul(gain, v128.load32_splat(twiddles + 8 * k * parity, 4));
    const re = v128.load(spectrum + ELEMENT * k);
    const im = v128.load(spectrum + ELEMENT * k, 16);
    v128.store(data + ELEMENT * k, f32x4.relaxed_madd(im, sin, f32x4.mul(re, cos)));
    v128.store(data + ELEMENT * k, f32x4.relaxed_nmadd(im, cos, f32x4.mul(re, sin)), 16);
  }
  return transform(data, spare, size >> 1, twiddles, 2);
}

// Multiplies `count` running products by the squared magnitudes of elements, none less than its lane's floor.
// A product would overflow, so each is a frame of mantissas from 1 to 2 and then a frame of whole exponents.
export function multiply(elements: usize, floors: usize, products: usize, count: i32): void {
  const floor = v128.load(floors);
  for (let i = 0; i < count; i++, elements += ELEMENT, products += ELEMENT) {
    const re = v128.load(elements);
    const im = v128.load(elements, 16);
    const power = f32x4.pmax(floor, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
    const product = f32x4.mul(v128.load(products), power);
    const exponent = i32x4.sub(i32x4.shr_u(product, 23), i32x4.splat(127));
    v128.store(products, v128.or(v128.and(product, i32x4.splat(0x007fffff)), f32x4.splat(1)));
    v128.store(products, i32x4.add(v128.load(products, 16), exponent), 16);
  }
}

export function reset(products: usize, count: i32): void {
  for (let i = 0; i < count; i++, products += ELEMENT) {
    v128.store(products, f32x4.splat(1));
    v128.store(products, i32x4.splat(0), 16);
  }
}

// Half the natural logarithm of each product over its four lanes, which undoes the squaring. They are
// written to every other f32.
export function logarithms(products: usize, output: usize, count: i32): void {
  for (let i = 0; i < count; i++, products += ELEMENT, output += 8) {
    const mantissa =
      load<f32>(products) * load<f32>(products, 4) * load<f32>(products, 8) * load<f32>(products, 12);
    const exponent =
      load<i32>(products, 16) + load<i32>(products, 20) + load<i32>(products, 24) + load<i32>(products, 28);
    store<f32>(output, 0.5 * (Mathf.log(mantissa) + Mathf.LN2 * <f32>exponent));
  }
}
