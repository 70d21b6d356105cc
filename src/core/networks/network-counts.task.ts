import type { BlockTask } from '../analysis.ts';
import { linkValues } from './coupling.ts';
import { type EpochRequest, networkChannels, readEpochs, shapeOf } from './signals.ts';
import { type SignificantCounts, significantCounts } from './significance.ts';

/** Tests every link in each of some epochs. */
const networkCounts: BlockTask<EpochRequest & { thresholds: Float32Array }, SignificantCounts> = {
  name: 'network-counts',
  run(request, recording) {
    const eeg = networkChannels(recording);
    const values = linkValues(shapeOf(eeg, request.measure), readEpochs(eeg, request));
    return significantCounts(values, request.thresholds);
  },
};

export default networkCounts;
