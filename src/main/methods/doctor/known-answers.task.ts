/** Small analyses whose answers follow from theory or were planted. Each throws, or says what it found. */
import { butterworth } from '../../../core/dsp/filter-design.ts';
import { filtfilt } from '../../../core/dsp/filtfilt.ts';
import { bandPower, welch } from '../../../core/dsp/spectrum.ts';
import { orthonormalBasis, project } from '../../../core/fmri/model/least-squares.ts';
import { matchedPeaks } from '../../../core/spikes/matched-filter.ts';
import { dot, mean } from '../../../core/stats/descriptive.ts';

const RATE_HZ = 256;
const SECONDS = 20;
/** Far above the rounding of single precision, and far below any real fault. */
const TOLERANCE = 1e-3;

function wave(hz: number, amplitudeUv: number, length = SECONDS * RATE_HZ): Float32Array {
  return Float32Array.from({ length }, (_, i) => amplitudeUv * Math.sin((2 * Math.PI * hz * i) / RATE_HZ));
}

function compared(what: string, found: number, expected: number): string {
  const text = `${what}: ${Number(found?.toPrecision(5))}, where ${expected} is right.`;
  if (!(Math.abs(found / expected - 1) < TOLERANCE)) throw new Error(text);
  return text;
}

/** Forwards and back, a Butterworth filter halves a wave at its edge. */
function filter(): string {
  const signal = wave(16, 100);
  filtfilt(butterworth(4, { highHz: 16 }, RATE_HZ), [signal]);
  const amplitudeUv = Math.max(...signal.subarray(8 * RATE_HZ, 12 * RATE_HZ));
  return compared('µV left of 100 at the edge of a filter', amplitudeUv, 50);
}

function spectrum(): string {
  return compared('Power in µV² of a 20 µV rhythm', bandPower(welch(wave(10, 20), RATE_HZ, 2), 8, 13), 200);
}

function matchedFilter(): string {
  const before = 20;
  const spike = Float32Array.from({ length: 77 }, (_, i) => -100 * Math.exp(-(((i - before) / 3) ** 2)));
  const level = mean(spike);
  const plantedSeconds = [3, 9.5, 14.25];
  const signal = wave(10, 5);
  for (const seconds of plantedSeconds)
    spike.forEach((uv, i) => (signal[seconds * RATE_HZ - before + i] += uv));
  const waveform = spike.map((uv) => uv - level);
  const found = matchedPeaks({ rateHz: RATE_HZ, row: 0, waveform, before }, signal, 0)
    .filter(({ score }) => score > dot(waveform, waveform) / 2)
    .map(({ onset }) => onset);
  const text = `Spikes planted at ${plantedSeconds.join(', ')} s were found at ${found.join(', ') || 'no'} s.`;
  if (found.join() !== plantedSeconds.join()) throw new Error(text);
  return text;
}

function linearModel(): string {
  const scans = 80;
  const [constant, drift, blocks] = [
    () => 1,
    (scan: number) => scan / scans,
    (scan: number) => Number(scan % 20 < 10),
  ].map((valueAt) => Float64Array.from({ length: scans }, (_, scan) => valueAt(scan)));
  const signal = Float32Array.from(blocks, (isOn, scan) => 100 + 4 * drift[scan] + 2.5 * isOn);
  const basis = orthonormalBasis([constant, drift, blocks]);
  const { scores } = project({ signal, width: 1, columns: Int32Array.of(0) }, null, basis);
  return compared('Effect of blocks planted in a drifting voxel', scores[2] / dot(basis[2], blocks), 2.5);
}

export const KNOWN_ANSWERS = {
  Filter: filter,
  Spectrum: spectrum,
  'Matched filter': matchedFilter,
  'fMRI model': linearModel,
};

/** Does them all, to show that a worker thread can. */
export default {
  name: 'known-answers',
  run: (): string[] => Object.values(KNOWN_ANSWERS).map((analyse) => analyse()),
};
