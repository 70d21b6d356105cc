// Compares two short waveforms at each lag. It has a memory of its own, laid out once, since a day has a million pairs.
export { slidingDots } from './signals/sliding-dots';
