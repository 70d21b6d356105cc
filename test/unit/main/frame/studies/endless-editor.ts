/** Edits a recording until it is killed, printing each step's number once the library has acknowledged it. */
import { writeSync } from 'node:fs';
import { Library } from '../../../../../src/main/frame/studies/library.ts';

const [folder, recordingId] = process.argv.slice(2);
const { events } = new Library(folder);

// Event 1 counts the steps in its onset. Each step also swaps all the other events for new ones.
for (;;) {
  const [counter, ...others] = events.all(recordingId).sort((a, b) => a.id - b.id);
  const step = counter.onset + 1;
  events.edit(recordingId, {
    description: 'Step',
    update: [{ id: counter.id, onset: step }],
    add: Array.from({ length: 20 }, () => ({ onset: step, duration: 0, label: 'spike' })),
    remove: others.map(({ id }) => id),
  });
  writeSync(1, `${step}\n`);
}
