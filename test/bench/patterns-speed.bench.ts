/** Time and memory of finding seizures and runs in a day of 19 channels at 256 Hz, against a tenth of a day. */
import { cost, figure, interictal } from './harness.ts';
import { routineFile } from './recordings.ts';

const [tenth, day] = [2.4, 24].map((hours) => interictal('patterns', routineFile(hours).path));
cost('patterns, 24 h', day, { seconds: 20, megabytes: 600 });
figure('  against 2.4 h', day.seconds / tenth.seconds, '×', { atMost: 11 });
figure('  seizures and runs proposed, where there are none', day.json().events.length);
cost(
  'slowing with the artefact map and the runs that it needs, 24 h',
  interictal('slowing', routineFile(24).path),
  { megabytes: 600 },
);
