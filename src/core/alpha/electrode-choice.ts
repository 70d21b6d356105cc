import { mirrorElectrode } from '../eeg/electrodes.ts';
import { type Lead, leadsOf } from '../eeg/leads.ts';
import type { Recording } from '../eeg/recording.ts';
import { flatChannels, refuseIntracranial, scalpChannels } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { type BadElectrode, findBadElectrodes } from './bad-electrodes.ts';
import { type TrainingSample, trainingSample } from './components.ts';
import { chooseDerivations, KNOWN_DERIVATIONS, PAPER_DERIVATIONS } from './derivations.ts';
import { TOTAL_BAND } from './features.ts';
import { WINDOW_SECONDS } from './windows.ts';

const NEEDED = [...new Set(PAPER_DERIVATIONS.flatMap((name) => name.split('-')))];
/** Fewer have no average to speak of. */
const FEWEST_LEADS = 4;

interface LeadChoice {
  leads: Lead[];
  sample: TrainingSample;
  badElectrodes: BadElectrode[];
}

/** The first pass asks twice, and the sample takes as long to read as half an hour of EEG. */
const usualChoices = new WeakMap<Recording, LeadChoice>();

/** The sound 10-20 electrodes, a sample of their EEG, and the electrodes left out. */
export function chooseLeads(recording: Recording, rejectNoisy: boolean): LeadChoice {
  if (!rejectNoisy) return leadChoiceOf(recording, false);
  if (!usualChoices.has(recording)) usualChoices.set(recording, leadChoiceOf(recording, true));
  return usualChoices.get(recording)!;
}

function leadChoiceOf(recording: Recording, rejectNoisy: boolean): LeadChoice {
  const { channels } = recording;
  refuseIntracranial(channels);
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
  if (leads.length < FEWEST_LEADS) throw new InputError(electrodeShortfall(leads, unusable));
  requireRate(recording, leads);

  const sample = trainingSample(recording, leads);
  if (sample.windows.length === 0) {
    throw new InputError(
      `The recording is too short to measure the alpha rhythm: it has no unbroken ${WINDOW_SECONDS} s of EEG.`,
    );
  }
  const noisy = rejectNoisy ? findBadElectrodes(leads, sample.windows) : [];
  if (noisy.length === 0) return { leads, sample, badElectrodes: unusable };
  const sound = leads.filter((lead) => !noisy.some(({ electrode }) => electrode === lead.electrode));
  return { leads: sound, sample: trainingSample(recording, sound), badElectrodes: [...unusable, ...noisy] };
}

/** The derivations that these leads are scored on, if any, and the others that they give on both sides. */
export function derivationsFrom(leads: readonly Lead[]): Record<'scored' | 'spare', string[]> {
  const isLinked = (derivation: string): boolean => {
    const [a, b] = derivation.split('-').map((name) => leads.find(({ electrode }) => electrode === name));
    return a !== undefined && a.chain === b?.chain;
  };
  const given = KNOWN_DERIVATIONS.filter((name) => isLinked(name) && isLinked(mirrorElectrode(name)));
  const scored = chooseDerivations((name) => given.includes(name));
  return { scored, spare: scored.length > 0 ? given.filter((name) => !scored.includes(name)) : [] };
}

/** Why leads give no derivations to score. */
export function electrodeShortfall(leads: readonly Lead[], bad: readonly BadElectrode[]): string {
  const missing = NEEDED.filter((name) => !leads.some(({ electrode }) => electrode === name)).map((name) => {
    const reason = bad.find(({ electrode }) => electrode === name)?.reason;
    return reason ? `${name} (${reason})` : name;
  });
  const need = 'Measuring the alpha rhythm needs a derivation at the front and one at the back of each side';
  return missing.length > 0
    ? `${need}, and these electrodes are missing or unusable here: ${missing.join(', ')}.`
    : `${need}, which this file's bipolar montage cannot give.`;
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
