/** Follows the artefact's size and timing within a volume, as breathing and the pulse rock the leads. */
import { scannerKernel } from '../../kernels/scanner.ts';
import { release } from '../../release.ts';
import { believedShare } from '../epochs.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';

const BLOCK_SECONDS = 0.1;
/** Over blocks: about 0.4 s in all. */
const SMOOTHING = [1, 2, 3, 2, 1];
/** A change is believed only when its square is this many times its variance. */
const CAUTION = 4;
/** Where the scanner is silent a gain cannot be measured to within this, and none is applied. */
const USUAL_CHANGE = 0.01;
/** Under the smoothing's taper, this share of the samples counts as independent. */
const INDEPENDENT_SHARE = 0.8;
/** At each end, the slope and its second difference reach this far outside the run. */
const EDGE_SAMPLES = 8;
/** A windowed ideal differentiator. */
const SLOPE_TAPS = Float32Array.from({ length: 15 }, (_, tap) =>
  tap === 7 ? 0 : ((-1) ** tap / (tap - 7)) * Math.cos((Math.PI * (tap - 7)) / 16) ** 2,
);

function filter(signal: Float32Array, taps: Float32Array): Float32Array {
  return slidingDots(signal, taps, -(taps.length >> 1), 1, signal.length);
}

/** Takes from the residual, in place, whatever a slowly changing gain and delay of the artefact explain. */
export function subtractModulation(residual: Float32Array, artefact: Float32Array, rateHz: number): void {
  const size = Math.round(BLOCK_SECONDS * rateHz);
  const delay = filter(artefact, SLOPE_TAPS);
  for (const shape of [artefact, delay]) {
    const gains = localGains(residual, shape, size);
    for (let block = -1; block < gains.length; block++) {
      const from = gains[Math.max(0, block)];
      const slope = (gains[Math.min(gains.length - 1, block + 1)] - from) / size;
      if (from === 0 && slope === 0) continue;
      const centre = block * size + (size >> 1);
      const end = Math.min(residual.length, centre + size);
      for (let i = Math.max(0, centre); i < end; i++) residual[i] -= (from + slope * (i - centre)) * shape[i];
    }
  }
  release(delay);
}

/** The second difference leaves little of the EEG and most of the artefact, so the fit is made on that. */
function localGains(signal: Float32Array, shape: Float32Array, size: number): Float32Array {
  const blocks = Math.ceil(signal.length / size);
  const kernel = scannerKernel();
  const { seen, expected, sums } = kernel.scratch({
    seen: [Float32Array, signal.length],
    expected: [Float32Array, signal.length],
    sums: [Float32Array, 3 * blocks],
  });
  seen.set(signal);
  expected.set(shape);
  const end = signal.length - EDGE_SAMPLES;
  kernel.call.bendProducts(
    seen.byteOffset,
    expected.byteOffset,
    EDGE_SAMPLES,
    end,
    size,
    blocks,
    sums.byteOffset,
  );
  const [cross, own, theirs] = [0, 1, 2].map((row) =>
    filter(sums.subarray(row * blocks, (row + 1) * blocks), Float32Array.from(SMOOTHING)),
  );
  return believedGains(cross, own, theirs, SMOOTHING.length * size * INDEPENDENT_SHARE);
}

/** From the products of signal and shape, over this many independent samples. */
function believedGains(
  cross: Float32Array,
  own: Float32Array,
  theirs: Float32Array,
  samples: number,
): Float32Array {
  const gains = new Float32Array(cross.length);
  for (let block = 0; block < gains.length; block++) {
    const energy = theirs[block] + 1e-9;
    const gain = cross[block] / energy;
    const variance = Math.max(0, own[block] - gain * cross[block]) / (energy * samples);
    gains[block] =
      (gain * believedShare(gain * gain, CAUTION * variance)) / (1 + variance / USUAL_CHANGE ** 2);
  }
  return gains;
}
