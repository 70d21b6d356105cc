/** The gradient artefact repeats as discharges and rhythms do, so analyses would report it as findings. */
import type { EegEvent } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { mayBeScannerEeg } from './volumes/markers.ts';

export const UNCLEANED =
  'This EEG still holds the scanner’s gradient artefact, which would be taken for findings.';

/** `remedy` tells the user how to come by a cleaned copy. */
export async function refuseUncleaned(
  recording: Recording,
  events: readonly EegEvent[],
  remedy = 'Clean it first, and analyse the cleaned copy.',
): Promise<void> {
  if (!mayBeScannerEeg(recording.channels, events)) return;
  // Most recordings never get this far, and start the sooner for it.
  const { hasGradientArtefact } = await import('./volumes/find-scanning.ts');
  if (hasGradientArtefact(recording, events)) throw new InputError(`${UNCLEANED} ${remedy}`);
}
