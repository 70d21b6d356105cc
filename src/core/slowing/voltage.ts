/** The voltage over the head from moment to moment, and the ACNS's terms for it (Hirsch et al. 2021). */
import { frameHeights } from '../dsp/band-power.ts';
import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import { clamp, quantileOfSorted, sum } from '../stats/descriptive.ts';
import { selectQuantile } from '../stats/select.ts';

export const FRAME_SECONDS = 0.5;
/** The ACNS's limits, from peak to peak in the longitudinal bipolar montage. */
export const LIMITS_UV = { suppressed: 10, low: 20, high: 150 };
/** The head's voltage is this quantile over the derivations, so that a few noisy ones hide no suppression. */
const HEAD_SHARE = 0.75;
/** A shorter lull is part of any low-voltage EEG. */
const FEWEST_FRAMES = 2;
/** Attenuation is low voltage that is also under this share of the bursts', which is that quantile of all frames. */
const ATTENUATION = { share: 0.25, burstQuantile: 0.9 };

/** The highest activity, short of the odd artefact, and the least that makes it a burst. */
const HIGHEST_QUANTILE = 0.99;
const LEAST_BURST_UV = 30;

export type VoltageTerm = 'suppressed' | 'low' | 'normal' | 'high';
export type ContinuityTerm =
  | 'continuous'
  | 'nearly continuous'
  | 'discontinuous'
  | 'burst-attenuation'
  | 'burst-suppression'
  | 'suppression';

export interface Continuity {
  term: ContinuityTerm;
  /** Of the time measured. */
  suppressedShare: number;
  attenuatedShare: number;
  longestSeconds: number;
}

/** One value for each whole frame, in µV. `signals` are bipolar derivations above 0.5 Hz. */
export function headVoltages(signals: readonly Float32Array[], rateHz: number): Float32Array {
  const size = Math.round(FRAME_SECONDS * rateHz);
  const byRow = signals.map((signal) => frameHeights(signal, size));
  const heights = new Float32Array(signals.length);
  const voltages = new Float32Array(byRow[0].length);
  for (let frame = 0; frame < voltages.length; frame++) {
    for (let row = 0; row < heights.length; row++) heights[row] = byRow[row][frame];
    voltages[frame] = selectQuantile(heights, HEAD_SHARE);
  }
  return voltages;
}

/** The lulls below a voltage, in frames. A frame that is NaN was not measured. */
export function lullsBelow(voltagesUv: Float32Array, limitUv: number): SampleRange[] {
  return runsAbove(
    voltagesUv.map((value) => -value),
    -limitUv,
  ).filter(({ start, end }) => end - start >= FEWEST_FRAMES);
}

function continuityTerm(suppressed: number, attenuated: number): ContinuityTerm {
  const share = suppressed + attenuated;
  if (suppressed > 0.99) return 'suppression';
  if (share >= 0.5) return suppressed >= attenuated ? 'burst-suppression' : 'burst-attenuation';
  if (share >= 0.1) return 'discontinuous';
  return share >= 0.01 ? 'nearly continuous' : 'continuous';
}

/**
 * Of any stretch of `headVoltages`, with NaN where it is not to be measured; null when all is. `cleanUv` also has NaN
 * in artefact, which ends a lull but is no burst, and says nothing of the voltage.
 */
export function continuityOf(
  voltagesUv: Float32Array,
  cleanUv = voltagesUv,
): (Continuity & { usualUv: number; voltage: VoltageTerm }) | null {
  const [measured, cleanOnly] = [voltagesUv, cleanUv].map((values) => values.filter(Number.isFinite).sort());
  if (measured.length === 0) return null;
  const clean = cleanOnly.length > 0 ? cleanOnly : measured;
  const burstUv = quantileOfSorted(clean, ATTENUATION.burstQuantile);
  const highestUv = quantileOfSorted(measured, HIGHEST_QUANTILE);
  const isSuppressed = burstUv < LIMITS_UV.suppressed && highestUv < LIMITS_UV.low;
  // Without bursts that stand out from them, dips under 10 µV are only the troughs of a low-voltage EEG.
  const isEven = burstUv >= LIMITS_UV.suppressed && highestUv < LEAST_BURST_UV;
  const lullUv = isEven ? 0 : clamp(ATTENUATION.share * burstUv, LIMITS_UV.suppressed, LIMITS_UV.low);
  const [suppressed, lulls] = [Math.min(lullUv, LIMITS_UV.suppressed), lullUv].map((limit) =>
    lullsBelow(voltagesUv, limit).map(({ start, end }) => end - start),
  );
  const suppressedShare = sum(suppressed) / measured.length;
  const attenuatedShare = sum(lulls) / measured.length - suppressedShare;
  const term = isSuppressed ? 'suppression' : continuityTerm(suppressedShare, attenuatedShare);
  // Where the EEG is broken up, its voltage is that of the bursts.
  const bursts = term.startsWith('burst') ? measured.filter((value) => value >= lullUv) : clean;
  const usualUv = quantileOfSorted(bursts, 0.5);
  return {
    term,
    suppressedShare,
    attenuatedShare,
    longestSeconds: FRAME_SECONDS * lulls.reduce((a, b) => Math.max(a, b), 0),
    usualUv,
    voltage: term === 'suppression' ? 'suppressed' : voltageTerm(usualUv),
  };
}

function voltageTerm(usualUv: number): VoltageTerm {
  if (usualUv < LIMITS_UV.low) return 'low';
  return usualUv < LIMITS_UV.high ? 'normal' : 'high';
}
