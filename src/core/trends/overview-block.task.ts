import type { BlockTask } from '../analysis.ts';
import type { Mixture } from '../dsp/mix.ts';
import { meanSpectrum, periodograms } from '../dsp/spectrum.ts';
import { mixed, resampled } from '../eeg/derived.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import { allChannels } from '../eeg/recording.ts';

export const WINDOW_SECONDS = 2;
/** Bin k lies at (k + 1) × `STEP_HZ`. */
export const STEP_HZ = 1 / WINDOW_SECONDS;
export const BINS = 50;

interface OverviewBlock {
  /** The leads of each panel. */
  panels: Mixture[][];
  rateHz: number;
  firstWindow: number;
  windows: number;
}

/** For each panel, windows × bins of its leads' mean power density; NaN for a window that touches a gap. */
const task: BlockTask<OverviewBlock, Float32Array[]> = {
  name: 'overview-block',
  run({ panels, rateHz, firstWindow, windows }, recording) {
    const channel = makeChannel('', rateHz);
    const leads = mixed(
      resampled(recording, rateHz),
      panels.flat().map((mixture) => ({ channel, mixture })),
    );
    const startOf = (window: number): number => Math.round((firstWindow + window) * WINDOW_SECONDS * rateHz);
    const length = Math.floor(WINDOW_SECONDS * rateHz);
    const signals = leads.read(allChannels(leads), startOf(0), startOf(windows) - startOf(0));
    return panels.map(({ length: leadCount }) => {
      const own = signals.splice(0, leadCount);
      const frames = Array.from({ length: windows }, (_, window) => startOf(window) - startOf(0)).flatMap(
        (start) => own.map((signal) => signal.subarray(start, start + length)),
      );
      const spectra = periodograms(frames, rateHz);
      const power = new Float32Array(windows * BINS);
      for (let window = 0; window < windows; window++) {
        const { stepHz, density } = meanSpectrum(spectra.slice(window * leadCount, (window + 1) * leadCount));
        for (let bin = 0; bin < BINS; bin++) {
          power[window * BINS + bin] =
            density[Math.round(((bin + 1) * STEP_HZ) / stepHz)] ?? (density.length > 0 ? 0 : NaN);
        }
      }
      return power;
    });
  },
};

export default task;
