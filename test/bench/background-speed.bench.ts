import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeBrainVision, writeEdf } from '../../src/main/files/write-recording.ts';
import { ROOT } from '../support/data.ts';
import { largestDifference } from '../support/numbers.ts';
import { benchFile, figure, hasPeers, interictal, peer } from './harness.ts';

const simulated = (hours: number) =>
  routineEeg({ seconds: Math.round(hours * 3600), seed: 1, foci: [], musclePerMinute: 0, popsPerMinute: 0 })
    .recording;

const routine = benchFile('background-20min.edf');
if (!existsSync(routine)) writeEdf(routine, simulated(1 / 3));
const ours = interictal('alpha', routine, '--eyes', 'whole');
figure('20 min × 19 channels at 256 Hz, ICA included', ours.seconds, 's', { atMost: 5 });
figure('  processor time', ours.cpuSeconds, 's');
figure('  peak memory', ours.peakMb, 'MB');

if (hasPeers()) {
  const mne = peer('alpha.py', routine, join(ROOT, 'resources/starter-reference.json'));
  figure('  against MNE', mne.seconds / ours.seconds, '×', { atLeast: 1 });
  figure('  against MNE, in processor time', mne.cpuSeconds / ours.cpuSeconds, '×');
  figure(
    "  score's difference from MNE's",
    Math.abs(ours.json().probabilityOfNormality - mne.json().score),
    '',
    { atMost: 0.01 },
  );
  const logShares = ours.json().features.map(({ logShare }) => logShare);
  figure(
    "  largest difference of a feature from MNE's",
    largestDifference(logShares, mne.json().logShares),
    '',
    { atMost: 0.05 },
  );
}

const [tenth, day] = [2.4, 24].map((hours) => {
  const path = benchFile(`background-${hours}h.vhdr`);
  if (!existsSync(path)) writeBrainVision(path, simulated(hours), { stepUv: 0.1 });
  return interictal('alpha', path);
});
figure('2.4 h × 19 channels', tenth.seconds, 's');
figure('24 h against 2.4 h', day.seconds / tenth.seconds, '×', { atMost: 11 });
figure('  processor time', day.cpuSeconds, 's');
figure('  peak memory', day.peakMb, 'MB', { atMost: 600 });
