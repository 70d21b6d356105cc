// The inner loops of gradient removal. A matrix is `count` rows of f32, `pitch` bytes apart; a spectrum holds the
// real and imaginary part of each bin in turn.
export { slide } from './signals/fir';
export { cutFrames, projectRows, scaleBins, subtractFrames } from './scanner/harmonics';
export { readBetween, readCycle } from './scanner/interpolation';
export { bendProducts, subtractRamps } from './scanner/modulation';
export { addMultiple, combineRows, rowProducts, subtractFromRows, transformRows } from './scanner/rows';
export { medianStepPowers, subtractNeighbours } from './scanner/volumes';
