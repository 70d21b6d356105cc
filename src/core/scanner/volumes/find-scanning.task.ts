import type { BlockTask } from '../../analysis.ts';
import type { EegEvent } from '../../eeg/events.ts';
import { findScanning } from './find-scanning.ts';
import type { Scanning } from './scanning.ts';
import type { KnownTr } from './unmarked-runs.ts';

const findScanningTask: BlockTask<{ events: readonly EegEvent[]; known: KnownTr }, Scanning> = {
  name: 'find-scanning',
  run: ({ events, known }, recording) => findScanning(recording, events, known),
};

export default findScanningTask;
