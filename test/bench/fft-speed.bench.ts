/** What the SIMD transform gains over fft.js, on one thread: a day of one channel at 256 Hz, in windows. */
import FFT from 'fft.js';
import { FftBatch } from '../../src/core/dsp/fft.ts';
import { Random } from '../../src/core/stats/random.ts';
import { figure } from './harness.ts';

const random = new Random(1);
const day = new Float32Array(24 * 3600 * 256).map(() => random.between(-50, 50));

function bestOfThree(work: () => void) {
  const timings = [0, 1, 2].map(() => {
    const started = performance.now();
    work();
    return performance.now() - started;
  });
  return Math.min(...timings);
}

for (const size of [512, 16_384]) {
  const windows = Array.from({ length: day.length / size }, (_, at) =>
    day.subarray(at * size, (at + 1) * size),
  );
  const batch = new FftBatch(size);
  const kernel = bestOfThree(() =>
    batch.forEach(
      windows,
      batch.frames,
      size + 2,
      () => batch.forward(),
      () => {},
    ),
  );
  const [library, spectrum] = [new FFT(size), new Float64Array(2 * size)];
  const plain = bestOfThree(() => windows.forEach((window) => library.realTransform(spectrum, window)));
  figure(`Transforms of ${size} samples, times quicker than fft.js`, plain / kernel, '×', { atLeast: 1.5 });
}
