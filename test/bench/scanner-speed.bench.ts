/** `interictal clean` on 64 channels at 5 kHz: beside NumPy on a piece that fits in memory, and on a whole hour. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { benchFile, figure, hasPeers, interictal, peer } from './harness.ts';
import { bandPassed } from '../../src/core/eeg/derived.ts';
import { ELECTRODE_NAMES } from '../../src/core/eeg/electrodes.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { inScanner } from '../../src/core/simulate/scanner.ts';
import { correlation, median } from '../../src/core/stats/descriptive.ts';
import { openRecording } from '../../src/main/files/open-recording.ts';
import { writeBrainVision } from '../../src/main/files/write-recording.ts';
import { wholeSignals } from '../support/scanner.ts';

const ELECTRODES = ELECTRODE_NAMES.filter((name) =>
  /^(Fp|AF|F|FC|FT|C|T|CP|TP|P|PO|O)[1-8z]$/.test(name),
).slice(-63);
const OUTPUT = benchFile('scanner-cleaned.edf');

function scannerFile(minutes: number) {
  const path = benchFile(`scanner-${minutes}min.vhdr`);
  if (existsSync(path)) return path;
  const eeg = routineEeg({ seconds: 60 * minutes, seed: 1, rateHz: 250, electrodes: ELECTRODES, ecg: false });
  const run = { firstVolumeSeconds: 5, trSeconds: 2, volumes: 30 * minutes - 5, slices: 30 };
  const { recording, markers } = inScanner(eeg.recording, { ...run, seed: 1 });
  writeBrainVision(path, recording, { events: markers, stepUv: 0.5, simulated: true });
  return path;
}

function agreement(peerPath: string, samples: number) {
  const ours = openRecording({ path: OUTPUT });
  const bytes = readFileSync(peerPath).subarray(-4 * samples * ours.channels.length);
  const values = new Float32Array(new Uint8Array(bytes).buffer);
  const theirs = memoryRecording(
    ours.channels,
    ours.channels.map((_, i) => values.subarray(i * samples, (i + 1) * samples)),
  );
  const [a, b] = [ours, theirs].map((each) => wholeSignals(bandPassed(each, 4, { lowHz: 1, highHz: 45 })));
  return median(a.map((signal, channel) => correlation(signal, b[channel])));
}

if (hasPeers()) {
  const piece = scannerFile(10);
  const peerPath = benchFile('scanner-cleaned.npy');
  const theirs = peer('gradient.py', piece, peerPath);
  const ours = interictal('clean', piece, '--out', OUTPUT, '--no-pulse');
  figure('Gradient removal and decimation, 10 min: NumPy', theirs.seconds, 's');
  figure('  its peak memory', theirs.peakMb, 'MB');
  figure('Gradient removal and decimation, 10 min: Interictal', ours.seconds, 's');
  figure('  its peak memory', ours.peakMb, 'MB');
  figure('  quicker than NumPy', theirs.seconds / ours.seconds, '×', { atLeast: 3 });
  figure('  the same in processor time', theirs.cpuSeconds / ours.cpuSeconds, '×');
  figure('  correlation of the two outputs, median channel', agreement(peerPath, theirs.json().samples), '', {
    atLeast: 0.95,
  });
  rmSync(peerPath);
}

const hour = interictal('clean', scannerFile(60), '--out', OUTPUT);
figure('Whole cleaning, 1 h', hour.seconds, 's');
figure('  processor time', hour.cpuSeconds, 's');
figure('  peak memory', hour.peakMb, 'MB', { atMost: 1000 });
rmSync(OUTPUT);
