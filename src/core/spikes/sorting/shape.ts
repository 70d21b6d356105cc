/** What kind of discharge a mean waveform is, in the terms of the IFCN's glossary (Kane et al. 2017). The window calls this, so it uses no kernel. */
import { correlation, mean, standardDeviation } from '../../stats/descriptive.ts';
import { type Template, templateSpan } from '../template.ts';

export type DischargeShape = 'spike' | 'sharp wave' | 'polyspike' | 'spike-and-wave';

/** The glossary's limit between a spike and a sharp wave. */
const LONGEST_SPIKE_SECONDS = 0.07;
/** A wave's flanks are looked for this far from its peak, and so are the next spikes of a polyspike. */
const FLANK_SECONDS = 0.1;
/** A further spike has this share of the main one's height. */
const FURTHER_SPIKE_SHARE = 0.5;
/** Where the slow wave after a spike peaks. */
const SLOW_WAVE_SECONDS = { from: 0.1, to: 0.4 };
/** A running mean of this length leaves the slow wave, and little of the spike. */
const SLOW_SECONDS = 0.09;
/** Most spikes have some slow wave after them. It is part of the name from this share of the spike's height. */
const SLOW_WAVE_SHARE = 0.6;
/** Complexes at 2.3 to 5 Hz follow without a pause, so that the mean shows the next at this share of its size. */
const REPETITION = { fromSeconds: 0.2, toSeconds: 0.43, share: 0.4, likeness: 0.7, slowWaveShare: 0.25 };

export function shapeOf({ waveforms, target, rateHz }: Template): DischargeShape {
  const centre = templateSpan(rateHz).before;
  const samples = (seconds: number): number => Math.round(seconds * rateHz);
  const sign =
    Math.sign(waveforms[target][centre] - meanAround(waveforms[target], centre, samples(FLANK_SECONDS))) || 1;
  const wave = waveforms[target].map((value) => sign * value);
  const flank = samples(FLANK_SECONDS);
  // A blunt wave's sharpest point lies short of its summit.
  let peak = centre;
  for (const step of [-1, 1])
    while (wave[peak + step] > wave[peak] && Math.abs(peak - centre) < flank) peak += step;
  const { height, width } = deflectionAt(wave, peak, flank);

  const [from, to] = [SLOW_WAVE_SECONDS.from, SLOW_WAVE_SECONDS.to].map(samples);
  const slow = Array.from({ length: to - from }, (_, step) =>
    meanAround(wave, peak + from + step, samples(SLOW_SECONDS) >> 1),
  );
  const slowShare = (Math.max(...slow) - Math.min(...slow)) / height;
  const spikes = spikeCount(wave, peak, flank, FURTHER_SPIKE_SHARE * height, rateHz);

  // Two peaks may be no more than the troughs on either side of a complex's one spike.
  if (spikes > 2) return 'polyspike';
  if (slowShare >= REPETITION.slowWaveShare && repeats(wave, peak, rateHz)) return 'spike-and-wave';
  if (spikes === 2) return 'polyspike';
  if (width > LONGEST_SPIKE_SECONDS * rateHz) return 'sharp wave';
  return slowShare >= SLOW_WAVE_SHARE ? 'spike-and-wave' : 'spike';
}

function meanAround(wave: Float32Array, at: number, reach: number): number {
  return mean(wave.subarray(at - reach, at + reach + 1));
}

/**
 * The height over the higher of the troughs on either side, and the width in samples of a triangle that is as
 * wide at half that height. The foot of a mean wave is too rounded to be measured itself.
 */
function deflectionAt(wave: Float32Array, peak: number, reach: number): { height: number; width: number } {
  const flanks = [-1, 1].map((direction) => {
    const flank = Array.from({ length: reach }, (_, step) => wave[peak + direction * step] ?? wave[peak]);
    const overtaken = flank.findIndex((value, step) => step > 2 && value > wave[peak]);
    return overtaken < 0 ? flank : flank.slice(0, overtaken);
  });
  const height = wave[peak] - Math.max(...flanks.map((flank) => Math.min(...flank)));
  const half = wave[peak] - height / 2;
  const [rise, fall] = flanks.map((flank) => {
    const under = flank.findIndex((value) => value < half);
    return under < 1 ? 0 : under - (half - flank[under]) / (flank[under - 1] - flank[under]);
  });
  return { height, width: 2 * (rise + fall) };
}

/** The main spike, and those that follow on from it to either side. */
function spikeCount(wave: Float32Array, peak: number, reach: number, least: number, rateHz: number): number {
  const isSpike = (at: number): boolean => {
    if (!(wave[at] > wave[at - 1] && wave[at] >= wave[at + 1])) return false;
    const { height, width } = deflectionAt(wave, at, reach);
    return height >= least && width <= LONGEST_SPIKE_SECONDS * rateHz;
  };
  let count = 1;
  for (const direction of [-1, 1]) {
    for (let last = peak, at = peak + 3 * direction; Math.abs(at - last) < reach; at += direction)
      if (isSpike(at)) [last, count] = [at, count + 1];
  }
  return count;
}

function repeats(wave: Float32Array, peak: number, rateHz: number): boolean {
  const reach = Math.round(0.15 * rateHz);
  const complex = wave.subarray(peak - reach, peak + reach);
  const lags = Array.from(
    { length: Math.round((REPETITION.toSeconds - REPETITION.fromSeconds) * rateHz) },
    (_, step) => Math.round(REPETITION.fromSeconds * rateHz) + step,
  );
  return lags.some((lag) => {
    const next = wave.subarray(peak + lag - reach, peak + lag + reach);
    return (
      correlation(complex, next) >= REPETITION.likeness &&
      standardDeviation(next) >= REPETITION.share * standardDeviation(complex)
    );
  });
}
