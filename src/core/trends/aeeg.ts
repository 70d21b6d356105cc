/** Amplitude-integrated EEG, after Maynard's cerebral function monitor. */
import { framePower } from '../dsp/band-power.ts';
import { correlate } from '../dsp/correlate.ts';
import { evenSignalOf, powerOfTwo } from '../dsp/double-fft.ts';
import { clamp } from '../stats/descriptive.ts';
import { FRAME_SECONDS } from './trends.ts';

/** The gain rises by 12 dB a decade from 2 to 15 Hz, which evens out the EEG's spectrum, and is 1 at 10 Hz. */
const PASS = { lowHz: 2, highHz: 15, unityHz: 10, exponent: 12 / 20 };
/** Beyond these nothing passes. */
const STOP = { lowHz: 1, highHz: 20 };
const FILTER_SECONDS = 6;
const PEAK_TO_PEAK_OVER_RMS = 2 * Math.SQRT2;

function gainAt(hz: number): number {
  const rise = (from: number, to: number): number =>
    Math.sin((Math.PI / 2) * clamp((hz - from) / (to - from), 0, 1)) ** 2;
  return (hz / PASS.unityHz) ** PASS.exponent * rise(STOP.lowHz, PASS.lowHz) * rise(STOP.highHz, PASS.highHz);
}

/** Zero-phase taps, by sampling the gain. */
function tapsAt(rateHz: number): Float32Array {
  const size = powerOfTwo(FILTER_SECONDS * rateHz);
  const impulse = evenSignalOf((bin) => gainAt((bin * rateHz) / size), size);
  const reach = Math.ceil((FILTER_SECONDS * rateHz) / 2) - 1;
  return new Float32Array(2 * reach + 1).map((_, at) => impulse[Math.abs(at - reach)]);
}

/** The height from peak to peak, in µV, of the filtered signal in each whole frame. */
export function aeegOf(signal: Float32Array, rateHz: number): Float32Array {
  const taps = tapsAt(rateHz);
  const padded = new Float32Array(signal.length + taps.length - 1);
  padded.set(signal, taps.length >> 1);
  return framePower(correlate(padded, taps), FRAME_SECONDS * rateHz).map(
    (power) => PEAK_TO_PEAK_OVER_RMS * Math.sqrt(power),
  );
}
