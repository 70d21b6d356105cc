import { defineScan } from '../analysis.ts';
import type { Block } from '../eeg/blocks.ts';
import { chainsFor } from '../patterns/chains.ts';
import { slowingIn, type SlowingScan } from './scan.ts';

export const PURPOSE = 'Measuring slowing';

const slowingBlock = defineScan<Block, SlowingScan>({
  name: 'slowing-block',
  run: (block, recording) => slowingIn(chainsFor(recording, block, PURPOSE), block),
});

export default slowingBlock;
