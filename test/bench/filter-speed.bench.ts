/** The zero-phase filter kernel alone, on one thread: 64 channels for an hour at 256 Hz, best of three. */
import { writeFileSync } from 'node:fs';
import { butterworth } from '../../src/core/dsp/filter-design.ts';
import { filtfilt } from '../../src/core/dsp/filtfilt.ts';
import { Random } from '../../src/core/stats/random.ts';
import { largestDifference } from '../support/numbers.ts';
import { benchFile, figure, hasPeers, peer } from './harness.ts';

const [CHANNELS, SAMPLES] = [64, 3600 * 256];
const random = new Random(1);
const noise = new Float32Array(CHANNELS * SAMPLES).map(() => random.between(-50, 50));

let rows: Float32Array[] = [];
const timings = [0, 1, 2].map(() => {
  rows = Array.from({ length: CHANNELS }, (_, row) => noise.slice(row * SAMPLES, (row + 1) * SAMPLES));
  const started = performance.now();
  filtfilt(butterworth(4, { lowHz: 1, highHz: 40 }, 256), rows);
  return (performance.now() - started) / 1000;
});
const seconds = Math.min(...timings);
figure('Zero-phase band-pass, 64 channels × 1 h', seconds, 's');

if (hasPeers()) {
  writeFileSync(benchFile('noise.f32'), noise);
  const scipy = peer('filter.py', benchFile('noise.f32')).json();
  const ours = rows.at(-1)!.filter((_, index) => index % 1000 === 0);
  figure("  SciPy's sosfiltfilt on the whole array", scipy.atOnceSeconds, 's');
  figure('  the same row by row, which is quicker', scipy.seconds, 's');
  figure('  times quicker', scipy.seconds / seconds, '×', { atLeast: 4 });
  figure('  largest difference', largestDifference(ours, scipy.values), 'µV', { atMost: 1e-3 });
}
