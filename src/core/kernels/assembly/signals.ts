// The filters and measures that keep nothing from one call to the next, and so can share one memory.
export { binHeights, binPowers } from './signals/bin-sizes';
export { filterFrames, transpose } from './signals/biquad';
export { slide } from './signals/fir';
export { moments } from './signals/frame-moments';
export { addProducts, extent, squares, weightedSum } from './signals/mix';
export { slidingDots } from './signals/sliding-dots';
