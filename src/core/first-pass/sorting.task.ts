import { type BlockTask, inlineContext } from '../analysis.ts';
import type { Reading } from '../eeg/reading.ts';
import { releaseReused } from '../release.ts';
import sort, { type SortInput, type SortResult } from '../spikes/sort.analysis.ts';

/** Sorting has no blocks to share out, so all of it goes to another thread while this one measures the background. */
const sorting: BlockTask<{ input: SortInput; reading: Reading; seed: number }, Promise<SortResult>> = {
  name: 'sorting',
  run({ input, reading, seed }, recording, giveWay) {
    releaseReused();
    return sort.run(
      { recording, parameters: sort.parameters.parse({}), input, reading },
      inlineContext(seed, giveWay),
    );
  },
};

export default sorting;
