/** The single-channel matched filter of Omidvarnia et al. (2019). */
import { applyTaps } from '../dsp/fir.ts';
import { dot, mean } from '../stats/descriptive.ts';
import { type Peak, REFRACTORY_SECONDS, summits } from './peaks.ts';
import { type Template, templateSpan } from './template.ts';

/** The paper gives no length. This holds the spike and the rise of its slow wave. */
const BEFORE_SECONDS = 0.08;
const AFTER_SECONDS = 0.22;
/** Matches under this share of the template's own are not kept: there are two every second. */
const LEAST_SHARE = 0.15;

export interface MatchedFilter {
  rateHz: number;
  /** The target electrode's row. */
  row: number;
  waveform: Float32Array;
  /** Samples of the waveform before its peak. */
  before: number;
}

export function matchedFilterOf({ waveforms, target, rateHz }: Template): MatchedFilter {
  const peak = templateSpan(rateHz).before;
  const before = Math.round(BEFORE_SECONDS * rateHz);
  const waveform = waveforms[target].subarray(peak - before, peak + Math.round(AFTER_SECONDS * rateHz));
  const level = mean(waveform);
  return { rateHz, row: target, before, waveform: waveform.map((value) => value - level) };
}

/** Plain correlation. Dividing by each window's own norm would let any small wave of the right shape win. */
export function matchedPeaks(filter: MatchedFilter, signal: Float32Array, firstSample: number): Peak[] {
  const match = applyTaps(signal, filter.waveform, filter.before);
  const floor = LEAST_SHARE * dot(filter.waveform, filter.waveform);
  return summits(match, floor, Math.round(REFRACTORY_SECONDS * filter.rateHz)).map((at) => ({
    onset: (firstSample + at) / filter.rateHz,
    score: match[at],
  }));
}
