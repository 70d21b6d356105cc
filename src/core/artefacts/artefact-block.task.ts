import { defineScan } from '../analysis.ts';
import type { ArtefactMap } from '../eeg/artefact-map.ts';
import type { Block } from '../eeg/blocks.ts';
import { EegBlock, type EegLayout } from '../eeg/eeg-block.ts';
import { artefactsIn } from './scan.ts';

const artefactBlock = defineScan<{ layout: EegLayout; block: Block }, ArtefactMap>({
  name: 'artefact-block',
  run: ({ layout, block }, recording) => artefactsIn(EegBlock.shared(recording, layout, block)),
});

export default artefactBlock;
