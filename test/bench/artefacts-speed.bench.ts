/** The artefact map of a day of 19 channels at 256 Hz, on one thread. */
import { figure, interictal } from './harness.ts';
import { routineFile } from './recordings.ts';

const [tenth, day] = [2.4, 24].map((hours) =>
  interictal('artefacts', routineFile(hours).path, '--threads', '1'),
);
figure('artefacts, 24 h, processor time', day.cpuSeconds, 's', { atMost: 8 });
figure('  against 2.4 h', day.cpuSeconds / tenth.cpuSeconds, '×', { atMost: 11 });
figure('  peak memory', day.peakMb, 'MB', { atMost: 600 });
