/** Time and memory of each command on a day of 19 channels at 200 Hz, against a tenth of a day. */
import { figure, interictal } from './harness.ts';
import { sleepFile } from './sleep-file.ts';

for (const [command, ...flags] of [['gpfa'], ['gpfa', '--method', 'envelope'], ['bursts'], ['spindles']]) {
  const [tenth, day] = [144, 1440].map((minutes) => interictal(command, sleepFile(minutes), ...flags));
  figure(`${[command, ...flags].join(' ')}, 24 h`, day.seconds, 's');
  figure('  processor time', day.cpuSeconds, 's');
  figure('  against 2.4 h', day.seconds / tenth.seconds, '×', { atMost: 11 });
  figure('  peak memory', day.peakMb, 'MB', { atMost: 600 });
}
