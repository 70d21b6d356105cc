/** The whole `network` command against NumPy, and at 64 channels and 24 hours. */
import { existsSync } from 'node:fs';
import { ELECTRODE_NAMES, STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { linksOf } from '../../src/core/networks/links.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { correlation } from '../../src/core/stats/descriptive.ts';
import { writeBrainVision } from '../../src/main/files/write-recording.ts';
import { benchFile, figure, hasPeers, interictal, peer } from './harness.ts';

const TEN_TEN = ELECTRODE_NAMES.filter((name) =>
  /^(Fp|AF|F|FC|FT|C|T|CP|TP|P|PO|O)([3-8]|z)$|^(Fp|F|FC|C|CP|P|O)[12]$/.test(name),
);

function simulated(hours: number, electrodes: readonly string[]) {
  const path = benchFile(`routine-${hours}h-${electrodes.length}.vhdr`);
  const { recording } = routineEeg({ seconds: 3600 * hours, seed: 1, electrodes, ecg: false });
  if (!existsSync(path)) writeBrainVision(path, recording, { stepUv: 0.1, simulated: true });
  return path;
}

function measure(hours: number, electrodes = STANDARD_19) {
  const run = interictal('network', simulated(hours, electrodes), '--epochs', 'all');
  figure(
    `Cross-correlation, every epoch, ${hours} h × ${electrodes.length} channels at 256 Hz`,
    run.seconds,
    's',
  );
  figure('  processor time', run.cpuSeconds, 's');
  figure('  peak memory', run.peakMb, 'MB', { atMost: 600 });
  return run;
}

const hour = measure(1);
if (hasPeers()) {
  const numpy = peer('network.py', 'cc', '1000', simulated(1, STANDARD_19));
  figure('  NumPy with FFTs', numpy.seconds, 's');
  figure('    processor time', numpy.cpuSeconds, 's');
  figure('    peak memory', numpy.peakMb, 'MB');
  figure('  speed against NumPy', numpy.seconds / hour.seconds, '×', { atLeast: 2 });
  const agreement = correlation(linksOf(hour.json().matrix), linksOf(numpy.json()[0].matrix));
  figure('  correlation of the two matrices', agreement, '', { atLeast: 0.95 });
}
measure(1, TEN_TEN.slice(0, 64));
const [tenth, day] = [2.4, 24].map((hours) => measure(hours));
figure('  24 h against 2.4 h', day.seconds / tenth.seconds, '×', { atMost: 11 });
