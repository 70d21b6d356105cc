/** Time and memory of each EEG analysis on a day of 19 channels, against a tenth of a day. */
import { cost, figure, interictal } from './harness.ts';
import { restingFile, routineFile, sleepFile } from './recordings.ts';

function spikes(method: string) {
  return (minutes: number) => {
    const { path, marks } = routineFile(minutes / 60);
    return ['spikes', path, '--marks', marks, '--method', method];
  };
}

const COMMANDS: Record<string, (minutes: number) => string[]> = {
  'spikes, whitened': spikes('whitened'),
  'spikes, matched': spikes('matched'),
  'spikes, without marks': (minutes) => ['spikes', routineFile(minutes / 60).path],
  'gpfa, robust': (minutes) => ['gpfa', sleepFile(minutes)],
  'gpfa, envelope': (minutes) => ['gpfa', sleepFile(minutes), '--method', 'envelope'],
  bursts: (minutes) => ['bursts', sleepFile(minutes)],
  spindles: (minutes) => ['spindles', sleepFile(minutes)],
  'network, every epoch': (minutes) => ['network', routineFile(minutes / 60).path, '--epochs', 'all'],
  alpha: (minutes) => ['alpha', restingFile(minutes)],
};

/** Where a time is promised. Without marks, spikes may take no longer than they did before they had a reading. */
const MOST_SECONDS: Record<string, number> = { 'spikes, without marks': 20 };

for (const [name, command] of Object.entries(COMMANDS)) {
  const [tenth, day] = [144, 1440].map((minutes) => interictal(...command(minutes)));
  cost(`${name}, 24 h`, day, { seconds: MOST_SECONDS[name], megabytes: 600 });
  figure('  against 2.4 h', day.seconds / tenth.seconds, '×', { atMost: 11 });
}
