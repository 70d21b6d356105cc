/** The first pass of half an hour and of a day of 19 channels at 256 Hz. Paging meanwhile is in review-speed. */
import { scratchFolder } from '../support/data.ts';
import { cost, figure, interictal } from './harness.ts';
import { routineFile } from './recordings.ts';

for (const [hours, most] of [
  [0.5, { seconds: 4 }],
  [24, { seconds: 60, megabytes: 700 }],
] as const) {
  using library = scratchFolder();
  const { path, events } = routineFile(hours);
  const run = cost(`First pass, ${hours} h`, interictal('add', path, '--data-dir', library.path), most);
  const [{ findings, notes }] = run.json().studies;
  const proposed = findings.reduce((total, finding) => total + finding.proposed, 0);
  const planted = events.filter(({ label }) => /spike/.test(label)).length;
  figure('  steps left out', notes.length, '', { atMost: 0 });
  figure('  proposals for each planted spike', proposed / planted, '', { atLeast: 0.7, atMost: 1.3 });
}
