import type { BlockTask } from '../analysis.ts';
import type { Epoch } from './coupling.ts';
import { type EpochRequest, networkChannels, readEpochs } from './signals.ts';

const networkEpochs: BlockTask<EpochRequest, Epoch[]> = {
  name: 'network-epochs',
  run: (request, recording) => readEpochs(networkChannels(recording), request),
};

export default networkEpochs;
