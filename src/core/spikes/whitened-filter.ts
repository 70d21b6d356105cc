/** A multichannel matched filter that works in coloured, spatially correlated noise. */
import { applyTaps } from '../dsp/fir.ts';
import { mix } from '../dsp/mix.ts';
import { dot, mean, sum } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { type Peak, REFRACTORY_SECONDS, strongest, summits } from './peaks.ts';

/** Matches under this many standard deviations are not looked at. */
const LOWEST_MATCH = 2.5;
/** The share of the local noise estimate that comes from the recording as a whole. */
const USUAL_NOISE_SHARE = 0.25;

export interface NoiseModel {
  /** The prediction-error filter, oldest sample first; its last tap is 1. */
  taps: Float32Array;
  /** Rows of weights that give uncorrelated signals of equal power. */
  unmixing: number[][];
}

interface Component {
  /** Over the channels as they are read. */
  weights: number[];
  /** Of unit length, in whitened time. */
  waveform: Float32Array;
  strength: number;
}

export interface WhitenedFilter extends NoiseModel {
  rateHz: number;
  /** Samples of a waveform before the peak. */
  before: number;
  components: Component[];
  /** The first component's field in whitened space, of unit length. */
  field: number[];
  /** The background's standard deviation of the match, and its median misfits. */
  usual: Fit;
}

interface Fit {
  match: number;
  /** Energy that has the template's field but not its waveform: rhythms, muscle, slow waves. */
  inTime: number;
  /** Energy that has its waveform but not its field: pops, heartbeats, another focus. */
  inSpace: number;
}

export function whitenInTime(signal: Float32Array, taps: Float32Array): Float32Array {
  return applyTaps(signal, taps, taps.length - 1);
}

/** The same filter for channels that are not yet referenced to their average, which saves a pass over them. */
export function withAveraging(filter: WhitenedFilter): WhitenedFilter {
  const centred = (weights: number[]): number[] => weights.map((weight) => weight - mean(weights));
  return {
    ...filter,
    unmixing: filter.unmixing.map(centred),
    components: filter.components.map((component) => ({ ...component, weights: centred(component.weights) })),
  };
}

/** The match at every sample, and the misfits at any sample asked for. */
export function respond(
  filter: WhitenedFilter,
  signals: Signals,
): { match: Float32Array; fitAt(at: number): Fit } {
  const { components, taps, before } = filter;
  const beams = mix(
    signals,
    components.map(({ weights }) => [...weights.entries()]),
  ).map((beam) => whitenInTime(beam, taps));
  const [match] = mix(
    beams.map((beam, rank) => applyTaps(beam, components[rank].waveform, before)),
    [components.map(({ strength }, rank) => [rank, strength])],
  );
  const { waveform } = components[0];
  const lead = taps.length - 1;
  // The waveform run backwards through the whitening filter applies both to a channel in one product.
  const probe = applyTaps(Float32Array.of(...waveform, ...new Float32Array(lead)), taps.toReversed(), lead);

  const fitAt = (at: number): Fit => {
    const start = at - before;
    const course = windowOf(beams[0], start, waveform.length);
    const amounts = signals.map((row) => dot(probe, windowOf(row, start - lead, probe.length)));
    const field = filter.unmixing.map((weights) => dot(weights, amounts));
    return {
      match: match[at],
      inTime: dot(course, course) - dot(waveform, course) ** 2,
      inSpace: field.length > 1 ? sum(field.map((x) => x * x)) - dot(filter.field, field) ** 2 : 0,
    };
  };
  return { match, fitAt };
}

function windowOf(signal: Float32Array, start: number, length: number): Float32Array {
  if (start >= 0 && start + length <= signal.length) return signal.subarray(start, start + length);
  return Float32Array.from({ length }, (_, i) => signal[start + i] ?? 0);
}

/**
 * The matches in a stretch of EEG, in standard deviations of the local noise, which is judged from what the
 * template leaves unexplained. Matches to the upside-down template come back with negative scores.
 */
export function whitenedPeaks(filter: WhitenedFilter, signals: Signals, firstSample: number): Peak[] {
  const { usual, rateHz } = filter;
  const { match, fitAt } = respond(filter, signals);
  const sizes = new Float32Array(match.length);
  for (let i = 0; i < match.length; i++) sizes[i] = Math.abs(match[i]);
  const reach = Math.round((REFRACTORY_SECONDS * rateHz) / 2);
  return strongest(
    summits(sizes, LOWEST_MATCH * usual.match, reach).map((at) => {
      const fit = fitAt(at);
      const misfit = (fit.inTime / usual.inTime + fit.inSpace / usual.inSpace) / 2;
      const noise = Math.sqrt(USUAL_NOISE_SHARE + (1 - USUAL_NOISE_SHARE) * misfit);
      return { onset: (firstSample + at) / rateHz, score: fit.match / usual.match / noise };
    }),
  );
}
