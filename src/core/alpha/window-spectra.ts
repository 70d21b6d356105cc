import { mix, powerOf } from '../dsp/mix.ts';
import { periodograms, type Spectrum } from '../dsp/spectrum.ts';
import { slepianTapers } from '../dsp/tapers.ts';
import type { Recording } from '../eeg/recording.ts';
import { median } from '../stats/descriptive.ts';
import { RATE_HZ } from './signals.ts';
import { readWindows, WINDOW_SAMPLES } from './windows.ts';

export interface WindowSpectra {
  onset: number;
  clean: boolean;
  electrodes: Spectrum[];
  /** The scored ones, and then the spare. */
  derivations: Spectrum[];
}

/** The paper gives neither; these are the defaults of Chronux, which it used. */
const TIME_BANDWIDTH = 3;
const TAPER_COUNT = 5;
/** Limits on a clean window, against each signal's RMS in the median window. */
const RMS_RATIO = { least: 0.1, most: 3 };
const LARGEST_PEAK_RATIO = 10;

let tapers: Float32Array[] | undefined;

export function multitaperSpectra(signals: readonly Float32Array[]): Spectrum[] {
  tapers ??= slepianTapers(WINDOW_SAMPLES, TIME_BANDWIDTH, TAPER_COUNT);
  return periodograms(signals, RATE_HZ, tapers);
}

/** A window is judged on the derivations that the score uses, or on every electrode when there is no score. */
export function windowSpectra(
  eeg: Recording,
  onsets: readonly number[],
  { scored, spare }: Record<'scored' | 'spare', readonly string[]>,
  progress: (fraction: number) => void,
): WindowSpectra[] {
  const rowOf = (name: string): number => eeg.channels.findIndex(({ electrode }) => electrode === name);
  const pairs = [...scored, ...spare].map((name) =>
    name.split('-').map((electrode, place) => [rowOf(electrode), place === 0 ? 1 : -1] as const),
  );
  const windows = Array.from(readWindows(eeg, onsets), (signals, index) => {
    progress(index / onsets.length);
    const derived = mix(signals, pairs);
    const spectra = multitaperSpectra([...signals, ...derived]);
    return { spectra, sizes: (scored.length > 0 ? derived.slice(0, scored.length) : signals).map(sizeOf) };
  });
  const usual = (windows[0]?.sizes ?? []).map((_, signal) =>
    median(windows.map(({ sizes }) => sizes[signal].rms)),
  );
  return windows.map(({ spectra, sizes }, index) => ({
    onset: onsets[index],
    clean: sizes.every(
      ({ rms, peak }, signal) =>
        rms > RMS_RATIO.least * usual[signal] &&
        rms < RMS_RATIO.most * usual[signal] &&
        peak < LARGEST_PEAK_RATIO * usual[signal],
    ),
    electrodes: spectra.slice(0, eeg.channels.length),
    derivations: spectra.slice(eeg.channels.length),
  }));
}

function sizeOf(signal: Float32Array): { rms: number; peak: number } {
  const { squares, peak } = powerOf(signal);
  return { rms: Math.sqrt(squares / signal.length), peak };
}
