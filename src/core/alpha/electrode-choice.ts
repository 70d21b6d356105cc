import { type Lead, leadsOf } from '../eeg/leads.ts';
import type { Recording } from '../eeg/recording.ts';
import { flatChannels, scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { type BadElectrode, findBadElectrodes } from './bad-electrodes.ts';
import { type TrainingSample, trainingSample } from './components.ts';
import { DERIVATIONS, TOTAL_BAND } from './features.ts';
import { WINDOW_SECONDS } from './windows.ts';

const NEEDED = [...new Set(DERIVATIONS.flatMap(({ name }) => name.split('-')))];
/** Fewer have no average to speak of. */
const FEWEST_LEADS = 4;

/** The sound 10-20 electrodes, a sample of their EEG, and the electrodes left out. */
export function chooseLeads(
  recording: Recording,
  rejectNoisy: boolean,
): { leads: Lead[]; sample: TrainingSample; badElectrodes: BadElectrode[] } {
  const { channels } = recording;
  const unmarked = scalpChannels(channels);
  const flat = flatChannels(recording, unmarked);
  const leads = leadsOf(
    channels,
    unmarked.filter((index) => !flat.includes(index)),
  );
  const unusable = [...channels.entries()].flatMap(([index, { electrode, bad }]): BadElectrode[] => {
    const isLost =
      electrode && (bad || flat.includes(index)) && !leads.some((lead) => lead.electrode === electrode);
    return isLost ? [{ electrode, reason: bad ? 'marked bad' : 'flat' }] : [];
  });
  if (leads.length < FEWEST_LEADS) throw new InputError(electrodeShortfall(leads, unusable)!);
  requireRate(recording, leads);

  const sample = trainingSample(recording, leads);
  if (sample.windows.length === 0) {
    throw new InputError(
      `A score needs at least 4 clean ${WINDOW_SECONDS} s windows, and this recording has no unbroken ${WINDOW_SECONDS} s of EEG.`,
    );
  }
  const noisy = rejectNoisy ? findBadElectrodes(leads, sample.windows) : [];
  if (noisy.length === 0) return { leads, sample, badElectrodes: unusable };
  const sound = leads.filter((lead) => !noisy.some(({ electrode }) => electrode === lead.electrode));
  return { leads: sound, sample: trainingSample(recording, sound), badElectrodes: [...unusable, ...noisy] };
}

/** Why the eight derivations cannot be formed, or null when they can. */
export function electrodeShortfall(leads: readonly Lead[], bad: readonly BadElectrode[]): string | null {
  const chainOf = (name: string): number | undefined =>
    leads.find(({ electrode }) => electrode === name)?.chain;
  const missing = NEEDED.filter((name) => chainOf(name) === undefined).map((name) => {
    const reason = bad.find(({ electrode }) => electrode === name)?.reason;
    return reason ? `${name} (${reason})` : name;
  });
  if (missing.length > 0)
    return `A score needs electrodes that are missing or unusable here: ${missing.join(', ')}.`;
  const unlinked = DERIVATIONS.map(({ name }) => name).filter(
    (name) => new Set(name.split('-').map(chainOf)).size > 1,
  );
  return unlinked.length > 0
    ? `A score needs derivations that this file's bipolar montage cannot give: ${unlinked.join(', ')}.`
    : null;
}

function requireRate({ channels }: Recording, leads: readonly Lead[]): void {
  const slowestHz = Math.min(
    ...leads.flatMap(({ mixture }) => mixture.map(([index]) => channels[index].rateHz)),
  );
  if (slowestHz >= 2 * TOTAL_BAND.highHz) return;
  throw new InputError(
    `The background is measured up to ${TOTAL_BAND.highHz} Hz, which needs a sampling rate of at least ${2 * TOTAL_BAND.highHz} Hz. This recording has ${slowestHz} Hz.`,
  );
}
