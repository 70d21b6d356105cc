/**
 * Whole commands beside the same work in a Python that has already imported MNE, SciPy and NumPy, on a file of the
 * usual size and one ten times it. `INTERICTAL_BENCH_SIZE=usual` leaves out the larger; run by itself, this file
 * takes words that pick rows.
 */
import { readFileSync, rmSync } from 'node:fs';
import { freemem } from 'node:os';
import { join } from 'node:path';
import { FEATURE_SETS } from '../../src/core/bursts/features.ts';
import { bandPassed } from '../../src/core/eeg/derived.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { linksOf } from '../../src/core/networks/links.ts';
import { correlation, mean, median } from '../../src/core/stats/descriptive.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { ROOT } from '../support/data.ts';
import { detectionScore } from '../support/detection-score.ts';
import { largestDifference } from '../support/numbers.ts';
import { wholeSignals } from '../support/scanner.ts';
import { benchFile, cost, figure, hasPeers, interictal, type Timing, warmPeer } from './harness.ts';
import { restingFile, routineFile, scannerFile, sleepFile } from './recordings.ts';

interface Contest {
  name: string;
  minutes: number;
  /** How many times quicker we must be at the usual size. */
  times: number;
  /** The arguments of our command and of the peer, for a recording of that length. */
  commands(minutes: number): { ours: string[]; theirs: [string, ...string[]] };
  /** Turns off work that our default adds to the published method, and the peer lacks. The default is timed too. */
  publishedFlags?: string[];
  /** Prints how well the two answers agree. */
  agreement(ours, theirs): void;
}

const [CLEANED, PEER_CLEANED] = [benchFile('scanner-cleaned.edf'), benchFile('scanner-cleaned.npy')];

function pairedEvents(ours, onsets: number[], leastF1: number) {
  const theirs = onsets.map((onset) => ({ onset }));
  const matching = matchOnsets(ours.events, theirs, 0.02);
  figure('  F1 of the two lists of onsets, within 20 ms', detectionScore(matching).f1, '', {
    atLeast: leastF1,
  });
  return matching.pairs;
}

function cleanedAlike(samples: number) {
  const ours = openRecording({ path: CLEANED });
  const bytes = readFileSync(PEER_CLEANED).subarray(-4 * samples * ours.channels.length);
  const values = new Float32Array(new Uint8Array(bytes).buffer);
  const theirs = memoryRecording(
    ours.channels,
    ours.channels.map((_, i) => values.subarray(i * samples, (i + 1) * samples)),
  );
  const [a, b] = [ours, theirs].map((each) => wholeSignals(bandPassed(each, 4, { lowHz: 1, highHz: 45 })));
  ours.close();
  const alike = median(a.map((signal, channel) => correlation(signal, b[channel])));
  figure('  correlation of the two outputs, median channel', alike, '', { atLeast: 0.95 });
}

const CONTESTS: Contest[] = [
  {
    name: 'Envelope GPFA',
    minutes: 180,
    times: 10,
    commands: (minutes) => ({
      ours: ['gpfa', sleepFile(minutes), '--method', 'envelope'],
      theirs: ['envelope.py', sleepFile(minutes)],
    }),
    agreement: (ours, { onsets }) => pairedEvents(ours, onsets, 0.98),
  },
  {
    name: 'Matched filter',
    minutes: 180,
    times: 4,
    commands(minutes) {
      const { path, marks } = routineFile(minutes / 60);
      return {
        ours: ['spikes', path, '--marks', marks, '--method', 'matched'],
        theirs: ['matched-filter.py', path, marks],
      };
    },
    agreement: (ours, { events }) =>
      pairedEvents(
        ours,
        events.map(({ onset }) => onset),
        0.95,
      ),
  },
  {
    name: 'Bursts',
    minutes: 8,
    times: 10,
    commands: (minutes) => ({
      ours: ['bursts', sleepFile(minutes)],
      theirs: ['bursts.py', sleepFile(minutes)],
    }),
    agreement(ours, { onsets, features }) {
      const alike = pairedEvents(ours, onsets, 0.98).map(([own, theirs]) =>
        FEATURE_SETS.eleven.every(
          (key, column) => Math.abs(ours.events[own].features[key] / features[theirs][column] - 1) < 0.01,
        ),
      );
      figure('  bursts with all eleven features within 1%', 100 * mean(alike.map(Number)), '%', {
        atLeast: 95,
      });
    },
  },
  {
    name: 'Cross-correlation network',
    minutes: 60,
    times: 5,
    publishedFlags: ['--patterns', 'marked'],
    commands(minutes) {
      const { path } = routineFile(minutes / 60);
      return { ours: ['network', path, '--epochs', 'all'], theirs: ['network.py', 'cc', '1000', path] };
    },
    agreement(ours, [theirs]) {
      const alike = correlation(linksOf(ours.matrix), linksOf(theirs.matrix));
      figure('  correlation of the two matrices', alike, '', { atLeast: 0.95 });
    },
  },
  {
    name: 'Gradient removal and decimation, 64 channels at 5 kHz',
    minutes: 6,
    times: 4,
    commands: (minutes) => ({
      ours: ['clean', scannerFile(minutes), '--out', CLEANED, '--no-pulse'],
      theirs: ['gradient.py', scannerFile(minutes), PEER_CLEANED],
    }),
    agreement: (_, { samples }) => cleanedAlike(samples),
  },
  {
    name: 'Alpha with ICA',
    minutes: 20,
    times: 1,
    commands: (minutes) => ({
      ours: ['alpha', restingFile(minutes), '--eyes', 'whole'],
      theirs: ['alpha.py', restingFile(minutes), join(ROOT, 'resources/starter-reference.json')],
    }),
    agreement({ probabilityOfNormality, features }, { score, logShares }) {
      figure('  difference of the scores', Math.abs(probabilityOfNormality - score), '', { atMost: 0.01 });
      const apart = largestDifference(
        features.map(({ logShare }) => logShare),
        logShares,
      );
      figure('  largest difference of a feature', apart, '', { atMost: 0.05 });
    },
  },
];

const quickest = (runs: number, run: () => Timing) =>
  Array.from({ length: runs }, run).sort((a, b) => a.seconds - b.seconds)[0];

const USUAL = { factor: 1, runs: 3 };
const sizes = process.env.INTERICTAL_BENCH_SIZE === 'usual' ? [USUAL] : [USUAL, { factor: 10, runs: 1 }];
const withPeers = hasPeers();
const words = process.argv.slice(2);
for (const { name, minutes, times, commands, publishedFlags, agreement } of CONTESTS) {
  if (!words.every((word) => name.includes(word))) continue;
  let peerMb = 0;
  for (const { factor, runs } of sizes) {
    const command = commands(factor * minutes);
    const timeOurs = (flags: string[] = []) =>
      cost(
        [`${name}, ${factor * minutes} min`, ...flags].join(' '),
        quickest(runs, () => interictal(...command.ours, ...flags)),
      );
    if (publishedFlags) timeOurs();
    const ours = timeOurs(publishedFlags);
    if (!withPeers || factor * peerMb > freemem() / 2 ** 20) {
      console.log(
        `    No peer: ${withPeers ? 'it needs more memory than is free' : 'MNE is not installed'}.`,
      );
      continue;
    }
    const theirs = cost('The same in a warm Python', warmPeer(runs, ...command.theirs));
    peerMb = theirs.peakMb;
    figure('  times quicker', theirs.seconds / ours.seconds, '×', { atLeast: factor === 1 ? times : 1 });
    figure('  the same in processor time', theirs.cpuSeconds / ours.cpuSeconds, '×');
    agreement(ours.json(), theirs.json());
  }
}
for (const path of [CLEANED, PEER_CLEANED]) rmSync(path, { force: true });
