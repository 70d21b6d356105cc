import type { BlockTask } from '../analysis.ts';
import { linkValues } from './coupling.ts';
import { type EpochRequest, networkChannels, readEpochs, shapeOf } from './signals.ts';
import { significantCounts } from './significance.ts';

/** In how many of some epochs each link is significant. */
const networkCounts: BlockTask<EpochRequest & { thresholds: Float32Array }, Float64Array> = {
  name: 'network-counts',
  run(request, recording) {
    const eeg = networkChannels(recording);
    const values = linkValues(shapeOf(eeg, request.measure), readEpochs(eeg, request));
    return significantCounts(values, request.thresholds);
  },
};

export default networkCounts;
