/** The signals that the GPFA, burst and spindle detectors start from. */
import { powerOf } from '../dsp/mix.ts';
import { newSamples, reusingSamples } from '../release.ts';
import { picked, resampled } from './derived.ts';
import { STANDARD_19 } from './electrodes.ts';
import { allChannels, type Channel, channelName, type Recording } from './recording.ts';
import { isBipolar, scalpEeg } from './scalp.ts';
import { InputError } from '../errors.ts';
import { spreadOut } from '../stats/sampling.ts';

/** Below this rate the fast bands lie past the Nyquist frequency. */
const LOWEST_RATE_HZ = 50;
/** With fewer of the standard electrodes than this, the others are needed too. */
const FEWEST_STANDARD = 10;
const MOST_CHANNELS = 24;
/** A long window of a fast recording is resampled in pieces, so that its raw samples are never all held. */
const PIECE_SAMPLES = 4_000_000;

/** The good scalp channels at the recording's own rate. `purpose` completes "… needs a sampling rate of". */
export function checkedScalp(recording: Recording, purpose: string): Recording {
  const scalp = scalpEeg(recording);
  const { rateHz } = scalp.channels[0];
  if (rateHz < LOWEST_RATE_HZ) {
    throw new InputError(
      `${purpose} needs a sampling rate of at least ${LOWEST_RATE_HZ} Hz, and this EEG has ${Number(rateHz.toFixed(2))} Hz.`,
    );
  }
  return scalp;
}

/** The standard 19 electrodes, and any named in `also`; failing those, an even choice of what there is. */
export function standardSet(scalp: Recording, also: readonly string[] = []): Recording {
  const all = allChannels(scalp);
  const named = (names: readonly string[]): number[] =>
    all.filter((index) => {
      const { electrode, label } = scalp.channels[index];
      return names.includes(electrode ?? label) || names.includes(label);
    });
  const standard = isBipolar(scalp.channels) ? [] : named(STANDARD_19);
  const chosen = standard.length >= FEWEST_STANDARD ? standard : spreadOut(all, MOST_CHANNELS);
  return picked(scalp, [...new Set([...chosen, ...named(also)])]);
}

/** In a bipolar file one electrode starts several channels, so there the label is the name. */
export function namesOf(channels: readonly Channel[]): string[] {
  return channels.map(isBipolar(channels) ? ({ label }) => label : channelName);
}

/** The same channels at a working rate, for windows of minutes that lie inside one segment. */
export function atRate(eeg: Recording, rateHz: number): Recording {
  const source = resampled(eeg, rateHz);
  const piece = Math.ceil((PIECE_SAMPLES * rateHz) / (eeg.channels.length * eeg.channels[0].rateHz));
  const readInPieces: Recording['read'] = (wanted, start, count) => {
    const signals = wanted.map(() => newSamples(count));
    for (let at = 0; at < count; at += piece) {
      reusingSamples(() => {
        const parts = source.read(wanted, start + at, Math.min(piece, count - at));
        parts.forEach((part, slot) => signals[slot].set(part, at));
      });
    }
    return signals;
  };
  return {
    ...source,
    read(wanted, start, count) {
      const signals = (count > piece ? readInPieces : source.read)(wanted, start, count);
      signals.forEach(holdOverMissing);
      return signals;
    },
  };
}

/** One NaN in a floating-point file would otherwise spread through every filter to the whole window. */
export function holdOverMissing(signal: Float32Array): void {
  if (!Number.isNaN(powerOf(signal).squares)) return;
  for (let i = 0; i < signal.length; i++) {
    if (Number.isNaN(signal[i])) signal[i] = i > 0 ? signal[i - 1] : (signal.find(Number.isFinite) ?? 0);
  }
}
