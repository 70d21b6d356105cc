/** The whole `network` command against NumPy, and at 64 channels and 24 hours. */
import { ELECTRODE_NAMES, STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { linksOf } from '../../src/core/networks/links.ts';
import { correlation } from '../../src/core/stats/descriptive.ts';
import { figure, hasPeers, interictal, peer } from './harness.ts';
import { routineFile } from './routine-file.ts';

const TEN_TEN = ELECTRODE_NAMES.filter((name) =>
  /^(Fp|AF|F|FC|FT|C|T|CP|TP|P|PO|O)([3-8]|z)$|^(Fp|F|FC|C|CP|P|O)[12]$/.test(name),
);

function measure(hours: number, electrodes = STANDARD_19) {
  const run = interictal('network', routineFile(hours, electrodes).path, '--epochs', 'all');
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
  const numpy = peer('network.py', 'cc', '1000', routineFile(1, STANDARD_19).path);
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
