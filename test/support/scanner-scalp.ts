/** Real scalp EEG in the bore, with discharges planted under its artefacts. */
import { bandPassed, resampled } from '../../src/core/eeg/derived.ts';
import { channelName, type Recording } from '../../src/core/eeg/recording.ts';
import type { CleanParameters } from '../../src/core/scanner/parameters.ts';
import { discharge, TWO_FOCI } from '../../src/core/simulate/discharges.ts';
import { simulationOf } from '../../src/core/simulate/routine.ts';
import { median } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath } from './data.ts';
import { clean, inMemory, wholeSignals } from './scanner.ts';

const RATE_HZ = 250;
/** The seven volumes whose artefact is still there. */
export const SCALP_RUN = { onset: 6.35, duration: 13.65 };

export function scalpInScanner() {
  const file = openRecording({ path: dataPath('scanner', 'scalp.vhdr') });
  const opened = { recording: inMemory(file), markers: file.annotations() };
  file.close();
  return opened;
}

/** The median channel's root mean square from 1 to 45 Hz during the run. */
export function scannedSizeUv(cleaned: Recording) {
  const { onset, duration } = SCALP_RUN;
  const sizes = wholeSignals(bandPassed(resampled(cleaned, RATE_HZ), 4, { lowHz: 1, highHz: 45 })).map(
    (signal) => {
      const run = signal.subarray(Math.round(onset * RATE_HZ), Math.round((onset + duration) * RATE_HZ));
      return Math.hypot(...run) / Math.sqrt(run.length);
    },
  );
  return median(sizes);
}

/**
 * The share of each planted spike and of its slow wave that is left, on the channel where it is largest: the
 * recording cleaned with the discharges, less the one cleaned without. Each seed plants four during the run.
 */
export async function sharesKept(seeds: readonly number[], settings: Partial<CleanParameters> = {}) {
  const { recording, markers } = scalpInScanner();
  const without = wholeSignals((await clean(recording, markers, settings)).cleaned);
  const shares = [];
  for (const seed of seeds) {
    const random = new Random(seed);
    const foci = [0, 1, 2, 3].map((index) => TWO_FOCI[(seed + index) % 2]);
    const plantings = foci.map((focus, index) =>
      discharge(recording.channels, focus, SCALP_RUN.onset + 3.25 * index + random.between(0.4, 2.8), random),
    );
    const planted = simulationOf(recording, plantings).recording;
    const cleaned = wholeSignals((await clean(planted, markers, settings)).cleaned);
    for (const { event, sources } of plantings) {
      const [{ onset, waveform, fieldUv }] = sources;
      const channel = recording.channels.findIndex((each) => channelName(each) === event.channels[0]);
      // The least-squares size of what is left against what was planted, over one part of the discharge.
      const shareOver = (from: number, to: number) => {
        let [cross, energy] = [0, 0];
        for (let i = Math.ceil((onset + from) * RATE_HZ); i < (onset + to) * RATE_HZ; i++) {
          const truth = fieldUv[channel] * waveform.at(i / RATE_HZ - onset);
          cross += truth * (cleaned[channel][i] - without[channel][i]);
          energy += truth * truth;
        }
        return cross / energy;
      };
      shares.push({ spike: shareOver(-0.015, 0.015), slowWave: shareOver(0.09, 0.24) });
    }
  }
  return shares;
}
