/** A whole recording less its removed components, for reading. */
import type { IndependentComponent } from '../dsp/ica.ts';
import { mix } from '../dsp/mix.ts';
import { bandPassed, mixed, resampled, withChannels } from '../eeg/derived.ts';
import { averagedMixtures } from '../eeg/leads.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { dot } from '../stats/descriptive.ts';
import { coursesOf } from './components.ts';
import { chooseLeads } from './electrode-choice.ts';
import { conditioned } from './signals.ts';
import { joinWindows, readWindows } from './windows.ts';

/** Wider than the band in which components are found, or each blink would leave its slow part behind. */
const SUBTRACTED_BAND = { lowHz: 0.1, highHz: 45 };
const FILTER_ORDER = 2;

/**
 * Every EEG channel keeps its own rate, band and reference, and loses its share of each component. That share is
 * found by regression, so electrodes beyond the 10-20 system are cleaned as well.
 */
export function cleanedRecording(
  recording: Recording,
  electrodes: readonly string[],
  removed: readonly IndependentComponent[],
  rejectNoisy: boolean,
): Recording {
  const { leads, sample } = chooseLeads(recording, rejectNoisy);
  if (leads.map(({ electrode }) => electrode).join() !== electrodes.join()) {
    throw new InputError(
      'The usable electrodes have changed since the components were found. Run the analysis again.',
    );
  }
  const courses = coursesOf(removed, joinWindows(sample.windows));
  const fields = allChannels(recording).map((channel) => {
    if (recording.channels[channel].kind !== 'eeg') return [];
    const [signal] = joinWindows([...readWindows(conditioned(recording), sample.onsets, [channel])]);
    return courses.map((course) => dot(signal, course) / dot(course, course));
  });

  const averaged = averagedMixtures(leads);
  const coursesAt = (rateHz: number): Recording => {
    const derivations = removed.map(({ weights }) => ({
      channel: makeChannel('component', rateHz),
      mixture: averaged.flatMap((mixture, lead) =>
        mixture.map(([index, weight]) => [index, weight * weights[lead]] as const),
      ),
    }));
    return bandPassed(mixed(resampled(recording, rateHz), derivations), FILTER_ORDER, SUBTRACTED_BAND);
  };

  const { channels } = recording;
  return withChannels(recording, channels, (wanted, start, count) => {
    const signals = recording.read(wanted, start, count);
    if (wanted.every((channel) => fields[channel].length === 0)) return signals;
    const artefacts = coursesAt(channels[wanted[0]].rateHz).read([...removed.keys()], start, count);
    return mix(
      [...artefacts, ...signals],
      wanted.map((channel, slot) => [
        [removed.length + slot, 1],
        ...fields[channel].map((size, component) => [component, -size] as const),
      ]),
    );
  });
}
