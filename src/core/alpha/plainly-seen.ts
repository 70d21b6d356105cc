/**
 * Whether unmarked EEG is plainly that of a waking person with closed eyes. The limits were set on the
 * volunteers of Schalk et al. 2004 and Zyma et al. 2019, and on the clips of Jing et al. 2023.
 */
import { bandPower, meanSpectrum, type Spectrum } from '../dsp/spectrum.ts';
import { OPEN_BLINKS_PER_MINUTE } from './eyes.ts';
import { largestAround, POSTERIOR_ELECTRODES, prominenceAt, type Rhythms } from './rhythm.ts';

/** With open eyes no volunteer's rhythm had over 4 times the power of the slope under it. */
const STRONG_PROMINENCE = 6;
/** Closed lids flutter, so under a strong rhythm more blink-like waves are let pass. */
const MOST_BLINKS_UNDER_STRONG = 2 * OPEN_BLINKS_PER_MINUTE + 3;
/** Of power under the rhythm's band to that in it. A faint peak on a mass of slow waves is no waking rhythm. */
const MOST_SLOW_RATIO = 8;
/** Below this a faint rhythm may be that of drowsiness, and above it spindles. */
const FAINT_RHYTHM_HZ = { low: 7.5, high: 12.5 };
/** In less EEG a faint peak comes by chance, and blinks are too few to count. */
const LEAST_FAINT_SECONDS = 40;
const SLOW_HZ = [1, 7] as const;
const ALPHA_HZ = [7, 14] as const;
/** Spindles and the mu rhythm are largest here. */
const CENTRAL_ELECTRODES = ['C3', 'Cz', 'C4'];

/** What speaks against it, or null when nothing does. */
export function doubtOfClosedEyes(
  electrodes: readonly string[],
  spectra: readonly Spectrum[],
  { dominantHz, frontalHz }: Rhythms,
  blinksPerMinute: number,
  seconds: number,
): string | null {
  const at = (names: string[]): Spectrum[] => spectra.filter((_, index) => names.includes(electrodes[index]));
  const sides = (['left', 'right'] as const).flatMap((side) => {
    const [hz, own] = [dominantHz[side], at(POSTERIOR_ELECTRODES[side])];
    return hz === null ? [] : [{ hz, own, prominence: prominenceAt(meanSpectrum(own), hz) }];
  });
  if (frontalHz)
    return `the rhythm at ${frontalHz.toFixed(1)} Hz is larger at the front of the head than at the back`;
  if (sides.length === 0) return 'no posterior rhythm stands out';

  const posterior = sides.flatMap(({ own }) => own);
  if (sides.every(({ hz }) => largestAround(at(CENTRAL_ELECTRODES), hz) > largestAround(posterior, hz)))
    return `the rhythm at ${sides[0].hz.toFixed(1)} Hz is larger over the centre of the head than at the back`;
  const isStrong = sides.some(({ prominence }) => prominence >= STRONG_PROMINENCE);
  if (blinksPerMinute >= (isStrong ? MOST_BLINKS_UNDER_STRONG : OPEN_BLINKS_PER_MINUTE))
    return 'there are blinks, or waves like them';
  const [slow, alpha] = [SLOW_HZ, ALPHA_HZ].map(([low, high]) =>
    bandPower(meanSpectrum(posterior), low, high),
  );
  const inBand = sides.filter(({ hz }) => hz >= FAINT_RHYTHM_HZ.low && hz <= FAINT_RHYTHM_HZ.high);
  const isSteady = seconds >= LEAST_FAINT_SECONDS && inBand.length === 2 && slow <= MOST_SLOW_RATIO * alpha;
  return isStrong || isSteady ? null : 'the posterior rhythm is too faint to tell';
}
