import { defineScan } from '../../analysis.ts';
import type { Block } from '../../eeg/blocks.ts';
import { EegBlock, type EegLayout } from '../../eeg/eeg-block.ts';
import type { CandidateModel } from './model.ts';
import { type Candidate, candidatesIn, ecgOf } from './scan.ts';

const candidateBlock = defineScan<{ layout: EegLayout; block: Block; model: CandidateModel }, Candidate[]>({
  name: 'candidate-block',
  run({ layout, block, model }, recording) {
    const eeg = EegBlock.shared(recording, layout, block);
    return candidatesIn(eeg, model, ecgOf(recording, eeg));
  },
});

export default candidateBlock;
