/** One class's fit with its resampling, from reading its events on. */
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { samplesOf } from '../support/background.ts';
import { mne, sourceAt, withSpikes } from '../support/sources.ts';
import { figure } from './harness.ts';

for (const count of [19, 64]) {
  const background = routineEeg({
    seconds: 200,
    seed: 1,
    electrodes: mne.names.slice(0, count),
    foci: [],
  }).recording;
  const { recording, onsets } = withSpikes(background, mne.other[0].field, { count: 100 });
  const held = memoryRecording(recording.channels, samplesOf(recording));
  const [started, used] = [performance.now(), process.cpuUsage()];
  const { reason } = await sourceAt(held, onsets);
  if (reason) throw new Error(`Nothing was fitted, because ${reason}.`);
  figure(`source of 100 events on ${count} electrodes at 256 Hz`, (performance.now() - started) / 1000, 's', {
    atMost: 1,
  });
  figure('  processor time', process.cpuUsage(used).user / 1e6, 's');
}
