import { InputError } from '../errors.ts';
import { picked, resampled } from './derived.ts';
import { canonicalElectrode, isEarElectrode } from './electrodes.ts';
import { probesOf } from './probes.ts';
import { allChannels, type Channel, type Recording, sampleRange } from './recording.ts';
import { alongShafts, hasContacts } from './shafts.ts';

const FLATNESS_PROBES = 12;
const PROBE_SECONDS = 2;
/** Fewer scalp electrodes than this beside depth contacts are there for staging sleep, and cover no head. */
const FEWEST_BESIDE_CONTACTS = 8;
/** So many named electrodes cover the head, however many others a dense net has. */
const FULL_SET = 16;

/** Whether the channel is the difference of two scalp electrodes, as `Fp2-F4` is. */
function isPair(channel: Channel): boolean {
  const second = channel.reference && canonicalElectrode(channel.reference);
  return Boolean(channel.electrode && second && !isEarElectrode(second));
}

/** True when the file holds a bipolar montage, and not electrodes against one reference. */
export function isBipolar(channels: readonly Channel[]): boolean {
  const eeg = channels.filter((channel) => channel.kind === 'eeg' && channel.electrode);
  const pairs = eeg.filter(isPair);
  return pairs.length > eeg.length / 2 && new Set(pairs.map((channel) => channel.reference)).size > 1;
}

/**
 * The good EEG channels outside the skull. Where the file names its electrodes these are the named ones, each once,
 * since the others beside them have no known place.
 */
export function scalpChannels(channels: readonly Channel[]): number[] {
  const eeg = allChannels({ channels }).filter(
    (index) => channels[index].kind === 'eeg' && !channels[index].bad && !channels[index].contact,
  );
  const named = eeg.filter(
    (index) => channels[index].electrode && !isEarElectrode(channels[index].electrode),
  );
  if (named.length < Math.min(FULL_SET, eeg.length / 4)) return eeg;
  const key = (index: number): string =>
    `${channels[index].electrode} ${bipolar ? channels[index].reference : ''}`;
  const bipolar = isBipolar(channels);
  return [...Map.groupBy(named, key).values()].map(([first]) => first);
}

/** The good contacts and scalp channels of `alongShafts(recording)`, for a method that needs no places on the head. */
export function brainChannels(channels: readonly Channel[]): number[] {
  const contacts = allChannels({ channels }).filter(
    (index) => channels[index].contact && !channels[index].bad,
  );
  return [...contacts, ...scalpChannels(channels)];
}

/** True for depth or strip contacts without a set of scalp electrodes beside them. */
export function isIntracranial(channels: readonly Channel[]): boolean {
  const onScalp = channels.filter(({ kind, electrode }) => kind === 'eeg' && electrode);
  return hasContacts(channels) && onScalp.length < FEWEST_BESIDE_CONTACTS;
}

/** For a method made for scalp EEG. */
export function refuseIntracranial(channels: readonly Channel[]): void {
  if (!isIntracranial(channels)) return;
  throw new InputError(
    'This method is for scalp EEG and does not apply to this recording, whose channels are depth or strip contacts or numbered inputs. If they lay on the scalp, give each its electrode under Channels.',
  );
}

/** Those of the channels that are constant in each of a dozen short windows spread over the recording. */
export function flatChannels(recording: Recording, channels: readonly number[]): number[] {
  let suspects = [...channels];
  for (const window of probesOf(recording.segments, FLATNESS_PROBES, PROBE_SECONDS)) {
    suspects = [...Map.groupBy(suspects, (index) => recording.channels[index].rateHz)].flatMap(
      ([rateHz, group]) => {
        const { start, end } = sampleRange(window, rateHz);
        const signals = recording.read(group, start, end - start);
        return group.filter((_, slot) => signals[slot].every((value) => value === signals[slot][0]));
      },
    );
  }
  return suspects;
}

/**
 * What most analyses start from: the good, unflat scalp channels at one rate, which is the recording's own
 * unless that is above `highestRateHz`. It refuses an intracranial recording.
 */
export function scalpEeg(recording: Recording, highestRateHz = Infinity): Recording {
  refuseIntracranial(recording.channels);
  return unflatEeg(recording, scalpChannels(recording.channels), highestRateHz);
}

/** As `scalpEeg`, with the pairs of contacts along each shaft before the scalp channels. */
export function brainEeg(recording: Recording, highestRateHz = Infinity): Recording {
  const paired = alongShafts(recording);
  return unflatEeg(paired, brainChannels(paired.channels), highestRateHz);
}

function unflatEeg(recording: Recording, candidates: readonly number[], highestRateHz: number): Recording {
  const flat = flatChannels(recording, candidates);
  const usable = candidates.filter((index) => !flat.includes(index));
  if (usable.length === 0) {
    throw new InputError(
      flat.length > 0
        ? 'Every EEG channel of this recording is flat.'
        : 'This recording has no usable EEG channel. If its labels are unusual, correct the kind of each channel.',
    );
  }
  const rateHz = Math.max(...usable.map((index) => recording.channels[index].rateHz));
  return resampled(picked(recording, usable), Math.min(rateHz, highestRateHz));
}
