/**
 * The scoring signal of Omidvarnia 2020: the product over channels of two band envelopes, as its logarithm.
 *
 * Filtering forward and backward multiplies the spectrum by the filter's squared gain, and the analytic signal
 * drops its negative half, and resampling drops its top, so all three happen between one forward and one inverse transform.
 */
import { twiddles } from '../dsp/fft.ts';
import { type Band, butterworth } from '../dsp/filter-design.ts';
import { lazyKernel } from '../kernels/kernel.ts';
import { GPFA_RATE_HZ } from './scene.ts';

interface EnvelopeFunctions {
  transpose(rows: number, rowBytes: number, frames: number, count: number, toFrames: boolean): void;
  level(frames: number, size: number): void;
  forward(frames: number, spare: number, spectrum: number, size: number, twiddles: number): void;
  analytic(
    spectrum: number,
    gains: number,
    scale: number,
    data: number,
    spare: number,
    size: number,
    twiddles: number,
    parity: number,
  ): number;
  multiply(elements: number, floors: number, products: number, count: number): void;
  reset(products: number, count: number): void;
  logarithms(products: number, output: number, count: number): void;
}

export type Bands = readonly [low: Required<Band>, high: Required<Band>];

export const PAPER_BANDS: Bands = [
  { lowHz: 0.3, highHz: 3 },
  { lowHz: 8, highHz: 20 },
];
const FILTER_ORDER = 4;

/** One transform. Its samples are a size that the FFT takes at 100, 128, 160, 200, 250, 256, 500 and 512 Hz. */
export const WINDOW_SECONDS = 128;
/** In this time the ringing of the 0.3 Hz edge fades to a ten-thousandth. */
export const MARGIN_SECONDS = 14;
const WINDOW_SAMPLES = WINDOW_SECONDS * GPFA_RATE_HZ;
const MARGIN_SAMPLES = MARGIN_SECONDS * GPFA_RATE_HZ;
/** In µV²; it keeps the logarithm finite where a channel is flat for a while. */
const LEAST_POWER = 1e-20;

const envelopeKernel = lazyKernel<EnvelopeFunctions>('envelope');
const LANES = 4;
const ELEMENT_FLOATS = 2 * LANES;
const ELEMENT_BYTES = 4 * ELEMENT_FLOATS;
/** The even and the odd samples are worked out apart. */
const PARITIES = [0, 1];

/** For each bin below the Nyquist frequency: twice the squared gain. */
export function analyticGains(band: Band): Float32Array {
  const sections = butterworth(FILTER_ORDER, band, GPFA_RATE_HZ);
  const gains = new Float64Array(WINDOW_SAMPLES / 2).fill(2);
  const cosines = gains.map((_, bin) => Math.cos((2 * Math.PI * bin) / WINDOW_SAMPLES));
  for (const [b0, b1, b2, a1, a2] of sections) {
    for (let bin = 0; bin < gains.length; bin++) {
      const cos = cosines[bin];
      const sinSquared = 1 - cos * cos;
      const zeros = ((b0 + b2) * cos + b1) ** 2 + (b0 - b2) ** 2 * sinSquared;
      gains[bin] *= zeros / (((1 + a2) * cos + a1) ** 2 + (1 - a2) ** 2 * sinSquared);
    }
  }
  return new Float32Array(gains);
}

/** The score of a window but for its margins. The signals may be at any rate from 100 Hz up. */
export function envelopeScore(
  signals: readonly Float32Array[],
  bandGains: readonly Float32Array[],
): Float32Array {
  const size = WINDOW_SAMPLES;
  const inputSize = signals[0].length;
  const bufferFloats = LANES * Math.max(size, inputSize);
  const count = size - 2 * MARGIN_SAMPLES;
  const kernel = envelopeKernel();
  const memory = kernel.scratch({
    data: [Float32Array, bufferFloats],
    spare: [Float32Array, bufferFloats],
    spectrum: [Float32Array, ELEMENT_FLOATS * (inputSize / 2 + 1)],
    products: [Float32Array, ELEMENT_FLOATS * count],
    table: [Float32Array, 2 * size],
    inputTable: [Float32Array, 2 * inputSize],
    gains: [Float32Array, size / 2],
    floors: [Float32Array, LANES],
  });
  const [data, spare, spectrum, products, table, inputTable, gains, floors] = Object.values(memory).map(
    (array) => array.byteOffset,
  );
  const { call } = kernel;
  memory.table.set(twiddles(size));
  memory.inputTable.set(twiddles(inputSize));
  const productsOf = (parity: number): number => products + (parity * ELEMENT_BYTES * count) / 2;
  call.reset(products, count);
  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    group.forEach((signal, lane) => memory.spare.set(signal, lane * inputSize));
    // An unused lane is silent and has a floor of 1, so it leaves the product as it is.
    memory.spare.fill(0, group.length * inputSize, LANES * inputSize);
    memory.floors.fill(1).fill(LEAST_POWER, 0, group.length);
    call.transpose(spare, 4 * inputSize, data, inputSize, true);
    call.level(data, inputSize);
    call.forward(data, spare, spectrum, inputSize, inputTable);
    for (const oneBand of bandGains) {
      memory.gains.set(oneBand);
      for (const parity of PARITIES) {
        const elements = call.analytic(spectrum, gains, 1 / inputSize, data, spare, size, table, parity);
        call.multiply(elements + (ELEMENT_BYTES * MARGIN_SAMPLES) / 2, floors, productsOf(parity), count / 2);
      }
    }
  }
  for (const parity of PARITIES) call.logarithms(productsOf(parity), data + 4 * parity, count / 2);
  return memory.data.slice(0, count);
}
