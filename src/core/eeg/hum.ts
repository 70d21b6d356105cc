import { MAINS_HZ } from '../dsp/filter-design.ts';
import { bandPower, periodograms } from '../dsp/spectrum.ts';
import { median } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { blocksOf } from './blocks.ts';
import { averageReferenced } from './derived.ts';
import { allChannels, type Recording } from './recording.ts';

const PROBES = 8;
const PROBE_SECONDS = 2;
const EEG_HZ = [1, 40] as const;
/** Hum this much larger than the EEG has harmonics of the EEG's size, which sampling folds into its bands. */
const SWAMPING_AMPLITUDE_RATIO = 10;

/** The mains frequencies with more hum than a filter can deal with. Pass the result of `scalpEeg`. */
export function swampingHumHz(eeg: Recording): number[] {
  const { rateHz } = eeg.channels[0];
  const referenced = averageReferenced(eeg);
  const blocks = blocksOf(eeg.segments, rateHz, PROBE_SECONDS).filter(
    ({ start, end }) => end - start >= rateHz,
  );
  const spectra = spreadOut(blocks, PROBES).flatMap(({ start, end }) =>
    periodograms(referenced.read(allChannels(eeg), start, end - start), rateHz),
  );
  const powerRatioAt = (hz: number): number =>
    median(spectra.map((one) => bandPower(one, hz - 1, hz + 1) / bandPower(one, ...EEG_HZ) || 0));
  return MAINS_HZ.filter((hz) => powerRatioAt(hz) > SWAMPING_AMPLITUDE_RATIO ** 2);
}

export function humWarnings(eeg: Recording): string[] {
  return swampingHumHz(eeg).map(
    (hz) =>
      `Mains hum at ${hz} Hz is over ${SWAMPING_AMPLITUDE_RATIO} times as large as the EEG. Its harmonics survive filtering, so this result may describe the interference.`,
  );
}
