/** Follows the artefact's size and timing within a volume, as breathing and the pulse rock the leads. */
import { scannerKernel } from '../../kernels/scanner.ts';
import { believedShare } from '../epochs.ts';
import { slidingDots } from '../../dsp/sliding-dots.ts';
import type { RunMemory } from './run-memory.ts';

const BLOCK_SECONDS = 0.1;
/** Over blocks: about 0.4 s in all. */
const SMOOTHING = Float32Array.of(1, 2, 3, 2, 1);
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

/** Takes from the signal whatever a slowly changing gain and delay of the artefact explain. */
export function subtractModulation(memory: RunMemory, rateHz: number): void {
  const { call } = scannerKernel();
  const { signal, artefact, taps, regions } = memory;
  const [delay, work] = regions;
  const size = Math.round(BLOCK_SECONDS * rateHz);
  const blocks = Math.ceil(signal.length / size);
  memory.fillMargins(artefact);
  taps.set(SLOPE_TAPS);
  const firstTap = artefact.byteOffset - (SLOPE_TAPS.length >> 1) * artefact.BYTES_PER_ELEMENT;
  call.slide(firstTap, delay.byteOffset, signal.length, taps.byteOffset, SLOPE_TAPS.length);
  for (const { byteOffset: shape } of [artefact, delay]) {
    // The second difference leaves little of the EEG and most of the artefact, so the fit is made on that.
    const end = signal.length - EDGE_SAMPLES;
    call.bendProducts(signal.byteOffset, shape, EDGE_SAMPLES, end, size, blocks, work.byteOffset);
    const [cross, own, theirs] = [0, 1, 2].map((row) =>
      slidingDots(
        work.subarray(row * blocks, (row + 1) * blocks),
        SMOOTHING,
        -(SMOOTHING.length >> 1),
        1,
        blocks,
      ),
    );
    work.set(believedGains(cross, own, theirs, SMOOTHING.length * size * INDEPENDENT_SHARE));
    call.subtractRamps(signal.byteOffset, shape, signal.length, work.byteOffset, size, blocks);
  }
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
      (gain * believedShare(gain * gain, CAUTION * variance)) /
      (1 + variance / (USUAL_CHANGE * USUAL_CHANGE));
  }
  return gains;
}
