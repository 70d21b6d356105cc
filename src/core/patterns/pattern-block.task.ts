import { defineScan } from '../analysis.ts';
import type { Block } from '../eeg/blocks.ts';
import { chainsFor } from './chains.ts';
import { type PatternScan, patternsIn } from './scan.ts';

export const PURPOSE = 'Finding seizures and runs';

const patternBlock = defineScan<Block, PatternScan>({
  name: 'pattern-block',
  run: (block, recording) => patternsIn(chainsFor(recording, block, PURPOSE), block),
});

export default patternBlock;
