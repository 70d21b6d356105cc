import type { BlockTask } from '../analysis.ts';
import type { Block } from '../eeg/blocks.ts';
import { chainsOf } from './chains.ts';
import { type PatternScan, patternsIn } from './scan.ts';

export const PURPOSE = 'Finding seizures and runs';

const patternBlock: BlockTask<Block, PatternScan> = {
  name: 'pattern-block',
  run: (block, recording) => patternsIn(chainsOf(recording, PURPOSE), block),
};

export default patternBlock;
