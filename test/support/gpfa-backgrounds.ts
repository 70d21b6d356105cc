/** The public recordings as backgrounds for planted GPFA, parted into those fitted on and those measured on. */
import { readdirSync } from 'node:fs';
import { standardSet } from '../../src/core/eeg/working-eeg.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Corrections, type Recording } from '../../src/core/eeg/recording.ts';
import { scalpEeg } from '../../src/core/eeg/scalp.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath } from './data.ts';

function load(path: string, corrections?: Corrections, from = 0, seconds = Infinity): Recording {
  const file = openRecording({ path, corrections });
  const eeg = standardSet(scalpEeg(file));
  const { rateHz } = eeg.channels[0];
  const count = Math.floor(Math.min(seconds, eeg.durationSeconds - from) * rateHz);
  const signals = eeg.read(allChannels(eeg), from * rateHz, count);
  file.close();
  return memoryRecording(eeg.channels, signals);
}

/** Every other person of each set. The sleep recording's licence forbids derived use, so it is only measured on. */
export function gpfaBackgrounds(part: 'fitting' | 'measuring') {
  const half = part === 'fitting' ? 0 : 1;
  const people = (folder: string, filesEach: number, pattern = /\.(edf|vhdr)$/) =>
    readdirSync(dataPath(folder))
      .filter((name) => pattern.test(name))
      .sort()
      .filter((_, index) => Math.floor(index / filesEach) % 2 === half)
      .map((name) => load(dataPath(folder, name)));
  return {
    'resting alpha': people('healthy', 1),
    'eyes open and closed': people('open-closed', 2),
    ...(part === 'measuring' && {
      'sleep with spindles': [load(dataPath('formats/ifcn6/sampleInput.edf'), { unit: 'uV' }, 300, 300)],
    }),
    // The six clips of 50 s that come as BrainVision files. Many of the others are too short to plant in.
    'periodic discharges and seizures': people('epilepsy', 1, /\.vhdr$/),
  };
}
