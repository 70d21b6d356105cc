/**
 * The Stockwell transform of Hu 2023 (equation 5.2), as the magnitude of the plain convolution sum.
 *
 * It is convolved directly, not by FFT, so that any part of any row costs only its own length: at electrodes
 * other than the one searched, only the few per cent of points inside an event are ever needed.
 */
import { lazyKernel } from '../kernels/kernel.ts';

interface StockwellFunctions {
  magnitudes(signal: number, weights: number, reach: number, output: number, count: number): void;
}

export const BURST_RATE_HZ = 200;
/** Row r of an image is r + 1 Hz. */
export const FREQUENCY_COUNT = 50;
/** The Gaussian is cut at this many of its standard deviations, each one cycle long: 0.0007% of its area is lost. */
const REACH_CYCLES = 4.5;
/** The samples on each side of a time that its transform depends on. */
export const STOCKWELL_MARGIN = REACH_CYCLES * BURST_RATE_HZ;

const stockwellKernel = lazyKernel<StockwellFunctions>('stockwell');
const WAVELET_FLOATS = 2 * (STOCKWELL_MARGIN + 1);
let wavelets: Float32Array | undefined;

function reachOf(row: number): number {
  return Math.ceil(STOCKWELL_MARGIN / (row + 1));
}

/** Each row's wavelet from its centre outward, in the layout that the kernel describes. */
function makeWavelets(): Float32Array {
  const table = new Float32Array(FREQUENCY_COUNT * WAVELET_FLOATS);
  for (let row = 0; row < FREQUENCY_COUNT; row++) {
    for (let away = 0; away <= reachOf(row); away++) {
      const cycles = ((row + 1) * away) / BURST_RATE_HZ;
      const size =
        ((row + 1) / Math.sqrt(2 * Math.PI)) * Math.exp(-(cycles ** 2) / 2) * (away === 0 ? 0.5 : 1);
      table[row * WAVELET_FLOATS + 2 * away] = size * Math.cos(2 * Math.PI * cycles);
      table[row * WAVELET_FLOATS + 2 * away + 1] = size * Math.sin(2 * Math.PI * cycles);
    }
  }
  return table;
}

/** Signals held in the kernel's memory, until the next such window is made. */
export class StockwellWindow {
  readonly length: number;
  private readonly memory: Record<'weights' | 'samples' | 'output', Float32Array>;

  /** Each signal has `STOCKWELL_MARGIN` samples more at both ends than the window. */
  constructor(signals: readonly Float32Array[]) {
    wavelets ??= makeWavelets();
    this.length = signals[0].length - 2 * STOCKWELL_MARGIN;
    this.memory = stockwellKernel().scratch({
      weights: [Float32Array, wavelets.length],
      samples: [Float32Array, signals.length * signals[0].length],
      output: [Float32Array, FREQUENCY_COUNT * (this.length + 16)],
    });
    this.memory.weights.set(wavelets);
    signals.forEach((signal, channel) => this.memory.samples.set(signal, channel * signal.length));
  }

  /** Samples [start, end) of one row. The next call for that row overwrites them. */
  row(channel: number, row: number, start = 0, end = this.length): Float32Array {
    const { weights, samples, output } = this.memory;
    const first = channel * (this.length + 2 * STOCKWELL_MARGIN) + STOCKWELL_MARGIN + start;
    const place = row * (this.length + 16);
    stockwellKernel().call.magnitudes(
      samples.byteOffset + 4 * first,
      weights.byteOffset + 4 * row * WAVELET_FLOATS,
      reachOf(row),
      output.byteOffset + 4 * place,
      end - start,
    );
    return output.subarray(place, place + end - start);
  }

  image(channel: number): Float32Array[] {
    return Array.from({ length: FREQUENCY_COUNT }, (_, row) => this.row(channel, row));
  }
}
