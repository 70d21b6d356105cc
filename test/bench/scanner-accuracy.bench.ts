/** Cleaning real EEG under simulated scanner artefacts, a real artefact, and a reference ECG. */
import { figure } from './harness.ts';
import { welch } from '../../src/core/dsp/spectrum.ts';
import { resampled } from '../../src/core/eeg/derived.ts';
import { totalSeconds } from '../../src/core/eeg/events.ts';
import { scalpEeg } from '../../src/core/eeg/scalp.ts';
import { peakDb } from '../../src/core/scanner/quality.ts';
import { discharge, TWO_FOCI } from '../../src/core/simulate/discharges.ts';
import { randomTimes } from '../../src/core/simulate/plant.ts';
import { simulationOf } from '../../src/core/simulate/routine.ts';
import { inScanner } from '../../src/core/simulate/scanner.ts';
import { mean, median, quantile } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { readEventTable } from '../../src/main/frame/files/event-files.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import * as scanner from '../support/scanner.ts';
import { scalpInScanner, scannedSizeUv, sharesKept } from '../support/scanner-scalp.ts';

/** None of these people or sequences was used in choosing the method's constants. */
const CASES = [
  { file: 'Subject20.edf', trSeconds: 2, slices: 33, pauseSeconds: 0, clockPpm: 41, beatsPerMinute: 62 },
  { file: 'Subject21.edf', trSeconds: 3, slices: 44, pauseSeconds: 0.16, clockPpm: -18, beatsPerMinute: 74 },
  {
    file: 'Subject22.edf',
    trSeconds: 0.9,
    slices: 14,
    pauseSeconds: 0.012,
    clockPpm: 77,
    beatsPerMinute: 91,
  },
  { file: 'Subject23.edf', trSeconds: 2.4, slices: 27, pauseSeconds: 0.07, clockPpm: 6, beatsPerMinute: 54 },
];

async function measure({ file, ...sequence }: (typeof CASES)[number], seed: number) {
  const real = resampled(scalpEeg(openRecording({ path: dataPath('healthy', file) })), 250);
  const random = new Random(seed);
  const spikes = randomTimes(real.durationSeconds, 12, random, 2).map((onset, index) =>
    discharge(real.channels, TWO_FOCI[index % 2], onset, random),
  );
  const { recording: truth, events } = simulationOf(real, spikes);
  const volumes = Math.floor((truth.durationSeconds - 9) / sequence.trSeconds);
  const run = { onset: 5 + random.next(), duration: volumes * sequence.trSeconds };
  const movementSeconds = run.onset + random.between(0.3, 0.7) * run.duration;
  const simulated = inScanner(truth, {
    ...sequence,
    volumes,
    firstVolumeSeconds: run.onset,
    movementSeconds,
    seed,
  });
  const recording = scanner.inMemory(simulated.recording);
  const plainUv = scanner.residualUv(scanner.plainAverages({ ...simulated, recording }), truth, run);
  const score = async (markers, settings = {}) => {
    const { cleaned, cleaning } = await scanner.clean(recording, markers, settings);
    return {
      residualUv: scanner.residualUv(cleaned, truth, run),
      kept: scanner.spikeShareKept(cleaned, truth, events),
      f1: scanner.beatScore(cleaning.beats.times, simulated.beats).f1,
    };
  };
  return {
    plainUv,
    'with markers': await score(simulated.markers),
    'without markers': await score([]),
    allen: await score(simulated.markers, { gradientMethod: 'allen' }),
    components: await score(simulated.markers, { pulseMethod: 'components' }),
  };
}

async function simulatedArtefacts() {
  const results = [];
  for (const [index, each] of CASES.entries()) results.push(await measure(each, 100 + index));
  figure(
    'Plain sliding averages: 1–45 Hz residual, mean of 4',
    mean(results.map(({ plainUv }) => plainUv)),
    'µV',
  );
  for (const way of ['with markers', 'without markers']) {
    const each = (key: string) => results.map((result) => result[way][key]);
    const ratios = each('residualUv').map((uv, index) => uv / results[index].plainUv);
    figure(`Cleaned ${way}: residual, mean`, mean(each('residualUv')), 'µV');
    figure(`Cleaned ${way}: residual against plain averages, worst`, Math.max(...ratios), '×', {
      atMost: 0.8,
    });
    figure(`Cleaned ${way}: spike amplitude kept, worst`, 100 * Math.min(...each('kept')), '%', {
      atLeast: 90,
    });
    figure(`Cleaned ${way}: heartbeat F1, worst`, Math.min(...each('f1')), '', { atLeast: 0.99 });
  }
  figure(
    'Gradient by Allen’s plain average: residual, mean',
    mean(results.map(({ allen }) => allen.residualUv)),
    'µV',
  );
  figure(
    'Pulse by principal components: residual, mean',
    mean(results.map(({ components }) => components.residualUv)),
    'µV',
  );
  figure(
    'Pulse by principal components: spike amplitude kept, mean',
    100 * mean(results.map(({ components }) => components.kept)),
    '%',
  );
}

async function realArtefact() {
  const file = openRecording({ path: dataPath('scanner', 'tmaze_ecg.vhdr') });
  const { cleaned, cleaning } = await scanner.clean(file, file.annotations());
  const [signal] = cleaned.read(
    [0],
    Math.round(cleaning.runs[0].onset * 250),
    Math.floor(totalSeconds(cleaning.runs) * 250),
  );
  const spectrum = welch(signal, 250, 8);
  for (const hz of [17.5, 35, 52.5]) {
    figure(`Real artefact: slice harmonic at ${hz} Hz above its neighbours`, peakDb(spectrum, hz), 'dB', {
      atMost: 6,
    });
  }
  const intervals = cleaning.beats.times.slice(1).map((beat, index) => beat - cleaning.beats.times[index]);
  const usual = median(intervals);
  const regular = mean(intervals.map((interval) => Number(Math.abs(interval / usual - 1) < 0.3)));
  figure('Real artefact: volumes found (420 are marked)', cleaning.runs[0].onsets.length, '', {
    atLeast: 422,
    atMost: 422,
  });
  figure('Real artefact: heart rate', 60 / usual, '/min', { atLeast: 40, atMost: 120 });
  figure('Real artefact: beat intervals within 30% of the median', 100 * regular, '%', { atLeast: 99 });
}

/** The constants for short runs were chosen on this recording, with discharges planted by other seeds. */
async function realScalp() {
  const { recording, markers } = scalpInScanner();
  const { cleaned, cleaning } = await scanner.clean(recording, markers);
  const volumes = markers.filter(({ label }) => label.endsWith('R128'));
  const plainUv = scannedSizeUv(
    scanner.plainAverages({ recording, markers: volumes, beats: cleaning.beats.times }),
  );
  figure('Real scalp EEG: 1–45 Hz during scanning, after plain averages', plainUv, 'µV');
  figure('Real scalp EEG: the same after cleaning', scannedSizeUv(cleaned), 'µV', { atMost: 14 });
  figure('Real scalp EEG: against plain averages', scannedSizeUv(cleaned) / plainUv, '×', { atMost: 0.8 });
  const shares = await sharesKept(Array.from({ length: 12 }, (_, index) => 101 + index));
  for (const [part, name] of [
    ['spike', 'spikes'],
    ['slowWave', 'slow waves'],
  ]) {
    const kept = shares.map((each) => 100 * each[part]);
    const title = `Real scalp EEG: ${kept.length} planted ${name} keep`;
    figure(`${title}, median`, median(kept), '%', { atLeast: 90, atMost: 105 });
    figure(`${title}, lowest tenth`, quantile(kept, 0.1), '%', { atLeast: 80 });
    figure(`${title}, least`, Math.min(...kept), '%');
    figure(`${title}, most`, Math.max(...kept), '%');
  }
}

async function referenceEcg() {
  const { cleaning } = await scanner.clean(openRecording({ path: dataPath('ecg', 'mitdb_100.vhdr') }), []);
  const reference = readEventTable(dataPath('ecg', 'mitdb_100_events.tsv')).filter(({ label }) =>
    label.startsWith('beat'),
  );
  const { recall, precision } = scanner.beatScore(
    cleaning.beats.times,
    reference.map(({ onset }) => onset),
  );
  figure('MIT-BIH record 100: sensitivity within 50 ms', 100 * recall, '%', { atLeast: 99.5 });
  figure('MIT-BIH record 100: precision', 100 * precision, '%', { atLeast: 99.5 });
}

if (hasData) {
  await simulatedArtefacts();
  await realArtefact();
  await realScalp();
  await referenceEcg();
} else console.log('  skipped: the public recordings are absent');
