/** The zero-phase filter kernel alone, on one thread: 64 channels at 256 Hz for one hour and for ten, best of three. */
import { rmSync, writeFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { butterworth } from '../../src/core/dsp/filter-design.ts';
import { filtfilt } from '../../src/core/dsp/filtfilt.ts';
import { Random } from '../../src/core/stats/random.ts';
import { largestDifference } from '../support/numbers.ts';
import { benchFile, figure, hasPeers, peer } from './harness.ts';

const CHANNELS = 64;
const path = benchFile('noise.f32');
const random = new Random(1);

for (const hours of [1, 10]) {
  const noise = new Float32Array(hours * 3600 * 256).map(() => random.between(-50, 50));
  const rows = Array.from({ length: CHANNELS }, () => new Float32Array(noise.length));
  const timings = [0, 1, 2].map(() => {
    for (const row of rows) row.set(noise);
    const started = performance.now();
    filtfilt(butterworth(4, { lowHz: 1, highHz: 40 }, 256), rows);
    return (performance.now() - started) / 1000;
  });
  const seconds = Math.min(...timings);
  figure(`Zero-phase band-pass in place, 64 channels × ${hours} h`, seconds, 's');
  figure('  peak memory, with the signals', process.resourceUsage().maxRSS / 1024, 'MB');
  // The peer holds the signals three times over, as doubles.
  if (!hasPeers() || 24 * CHANNELS * noise.length > freemem()) continue;

  writeFileSync(path, noise);
  const run = peer('filter.py', path, String(CHANNELS));
  const scipy = run.json();
  const ours = rows.at(-1)!.filter((_, index) => index % 1000 === 0);
  figure("SciPy's sosfiltfilt row by row, which is quicker than on the whole array", scipy.seconds, 's');
  figure('  peak memory, with the signals', run.peakMb, 'MB');
  figure('  times quicker', scipy.seconds / seconds, '×', { atLeast: 4 });
  figure('  largest difference', largestDifference(ours, scipy.values), 'µV', { atMost: 1e-3 });
}
rmSync(path, { force: true });
