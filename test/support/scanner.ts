/** Cleaning in memory, and the yardsticks that its tests and benchmarks share. */
import { inlineContext } from '../../src/core/analysis.ts';
import { bandPassed, resampled } from '../../src/core/eeg/derived.ts';
import type { EegEvent, Span } from '../../src/core/eeg/events.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { cleanRecording } from '../../src/core/scanner/clean.ts';
import { type CleanParameters, cleanParameters } from '../../src/core/scanner/parameters.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { inScanner, type ScannerSimulation } from '../../src/core/simulate/scanner.ts';
import { writeBrainVision } from '../../src/main/frame/files/write-recording.ts';
import { detectionScore } from './detection-score.ts';

const RATE_HZ = 250;

export function wholeSignals(recording: Recording) {
  return recording.read(
    allChannels(recording),
    0,
    Math.round(recording.durationSeconds * recording.channels[0].rateHz),
  );
}

/** Works a simulation out once, for tests that read it many times. */
export const inMemory = (recording: Recording) =>
  memoryRecording(recording.channels, wholeSignals(recording), recording.segments);

export function clean(
  recording: Recording,
  events: readonly EegEvent[],
  settings: Partial<CleanParameters> = {},
  beats?: number[],
  imageTrs?: number[],
) {
  const parameters = cleanParameters.parse(settings);
  return cleanRecording({ recording, events, parameters, beats, imageTrs }, inlineContext());
}

/** Each of the truth's channels less the truth, from 1 to 45 Hz. */
export function errorsOf(cleaned: Recording, truth: Recording) {
  const [actual, expected] = [cleaned, truth].map((each) =>
    wholeSignals(bandPassed(resampled(each, RATE_HZ), 4, { lowHz: 1, highHz: 45 })),
  );
  return expected.map((signal, channel) => signal.map((value, i) => actual[channel][i] - value));
}

/** The root mean square error over all channels within a span. */
export function residualUv(cleaned: Recording, truth: Recording, { onset, duration }: Span) {
  let [total, count] = [0, 0];
  for (const errors of errorsOf(cleaned, truth)) {
    for (let i = Math.ceil(onset * RATE_HZ); i < (onset + duration) * RATE_HZ; i++, count++)
      total += errors[i] ** 2;
  }
  return Math.sqrt(total / count);
}

function subtractSlidingMean(signal: Float32Array, starts: number[], count: number) {
  const original = signal.slice();
  const lengths = starts.map((start, k) =>
    k + 1 < starts.length ? starts[k + 1] - start : start - starts[k - 1],
  );
  const totals = new Float64Array(Math.max(...lengths));
  const include = (k: number, sign: number) => {
    for (let i = 0; i < totals.length; i++) totals[i] += sign * (original[starts[k] + i] ?? 0);
  };
  let [first, end] = [0, 0];
  starts.forEach((start, k) => {
    const from = Math.max(0, Math.min(k - (count >> 1), starts.length - count));
    while (end < Math.min(starts.length, from + count)) include(end++, 1);
    while (first < from) include(first++, -1);
    for (let i = 0; i < lengths[k]; i++) signal[start + i] -= totals[i] / (end - first);
  });
}

/** The textbook method: the mean of 25 volumes at their markers, then of 21 beats at their true times. */
export function plainAverages({
  recording,
  markers,
  beats,
}: Pick<ScannerSimulation, 'recording' | 'markers' | 'beats'>) {
  const signals = wholeSignals(recording);
  const volumeStarts = markers.map(({ onset }) => Math.round(onset * recording.channels[0].rateHz));
  for (const signal of signals) subtractSlidingMean(signal, volumeStarts, 25);
  const slow = resampled(
    bandPassed(memoryRecording(recording.channels, signals), 4, { highHz: 90 }),
    RATE_HZ,
  );
  const slowSignals = wholeSignals(slow);
  const beatStarts = beats.map((beat) => Math.round(beat * RATE_HZ));
  for (const signal of slowSignals) subtractSlidingMean(signal, beatStarts, 21);
  return memoryRecording(slow.channels, slowSignals);
}

export function beatScore(found: readonly number[], truth: readonly number[], toleranceSeconds = 0.05) {
  const spans = (times: readonly number[]) => times.map((onset) => ({ onset, duration: 0 }));
  return detectionScore(matchOnsets(spans(found), spans(truth), toleranceSeconds));
}

/** The mean peak of the spikes after cleaning against before, each on the electrode where it is largest. */
export function spikeShareKept(cleaned: Recording, truth: Recording, spikes: readonly EegEvent[]) {
  const [after, before] = [cleaned, truth].map((each) => {
    const filtered = bandPassed(resampled(each, RATE_HZ), 2, { lowHz: 1, highHz: 70 });
    return spikes.reduce((total, { onset, channels }) => {
      const channel = truth.channels.findIndex(({ electrode }) => electrode === channels?.[0]);
      return total + filtered.read([channel], Math.round(onset * RATE_HZ), 1)[0][0];
    }, 0);
  });
  return after / before;
}

/** A minute of four electrodes and an ECG in the scanner, as BrainVision. */
export function writeScannerFile(path: string) {
  const electrodes = ['F7', 'T7', 'T8', 'O1'];
  const truth = routineEeg({ seconds: 60, seed: 6, rateHz: RATE_HZ, electrodes, ecg: false }).recording;
  const run = { seed: 6, rateHz: 2000, firstVolumeSeconds: 3, trSeconds: 1.3, volumes: 40, slices: 20 };
  const { recording, markers, volumes, beats } = inScanner(truth, run);
  const events = [{ onset: 2, duration: 0, label: 'eyes closed' }, ...markers];
  writeBrainVision(path, recording, {
    events,
    stepUv: 0.5,
    simulated: true,
    startTime: '2025-01-02T03:04:05',
  });
  return { truth, volumes, beats };
}
