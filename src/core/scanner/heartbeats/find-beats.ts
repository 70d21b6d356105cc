/** Chooses where the heartbeats come from: the reader, the best ECG channel, or the EEG's own pulse. */
import { endOf } from '../../eeg/events.ts';
import { allChannels, channelName } from '../../eeg/recording.ts';
import { beatsInEcg, beatsInEeg, type BeatTrain, FEWEST_BEATS } from './matching.ts';
import { pulseChannels } from '../pulse/timing.ts';
import type { WorkingCopy } from '../working-copy.ts';
import { counted } from '../../wording.ts';

export interface Beats {
  times: number[];
  filled: number[];
  source: 'reader' | 'ecg' | 'eeg' | 'none';
  /** The ECG channel's name, when that is the source. */
  channel: string | null;
  warnings: string[];
}

interface Sources {
  copy: WorkingCopy;
  /** A channel without its gradient artefact. */
  gradientFree(channel: number): Float32Array;
  eeg: readonly number[];
  /** Outside a scanner, whatever repeats in the EEG at about 1 Hz may be periodic discharges. */
  isInScanner: boolean;
  given?: readonly number[];
}

/** In beats that were seen. */
const FILLED_BEAT_COST = 3;
const NONE: Beats = { times: [], filled: [], source: 'none', channel: null, warnings: [] };

export function findBeats({ copy, gradientFree, eeg, isInScanner, given }: Sources): Beats {
  const recorded = (times: readonly number[]): number[] =>
    times.filter((time) => copy.segments.some((segment) => time >= segment.onset && time < endOf(segment)));
  const beatsOf = (
    train: BeatTrain,
    source: Beats['source'],
    channel: string | null,
    notes: string[],
  ): Beats => {
    const filled = recorded(train.filled);
    const mended = `${counted(filled.length, 'heartbeat')} could not be seen, and the rhythm gave the time.`;
    return {
      times: recorded(train.times),
      filled,
      source,
      channel,
      warnings: filled.length > 0 ? [...notes, mended] : notes,
    };
  };
  if (given) {
    const times = recorded([...new Set(given)].sort((a, b) => a - b));
    if (times.length >= FEWEST_BEATS) return { ...NONE, times, source: 'reader' };
    return {
      ...NONE,
      warnings: [`Only ${counted(times.length, 'heartbeat')} given; an average needs ${FEWEST_BEATS}.`],
    };
  }

  const ecgs = allChannels(copy).filter(
    (index) => copy.channels[index].kind === 'ecg' && !copy.channels[index].bad,
  );
  const [best] = ecgs
    .flatMap((index) => {
      const train = beatsInEcg(gradientFree(index), copy.rateHz);
      return train ? [{ index, train }] : [];
    })
    .sort((a, b) => merit(b.train) - merit(a.train));
  if (best) return beatsOf(best.train, 'ecg', channelName(copy.channels[best.index]), []);

  const lack = ecgs.length > 0 ? 'The ECG shows no heartbeat' : 'There is no ECG channel';
  const some = pulseChannels(eeg);
  const train = isInScanner && some.length > 0 ? beatsInEeg(some.map(gradientFree), copy.rateHz) : undefined;
  if (train) {
    return beatsOf(train, 'eeg', null, [
      `${lack}, so heartbeats were timed from the pulse artefact in the EEG. They may all be early or late by a tenth of a second.`,
    ]);
  }
  const warning = isInScanner
    ? `${lack} and the EEG shows no regular pulse, so no pulse artefact was removed.`
    : `${lack}, so no pulse artefact was removed. To time it from the EEG itself, say that this was recorded in the scanner.`;
  return { ...NONE, warnings: [warning] };
}

/** A lead that came loose half way may be very clear while it lasts. */
function merit({ times, filled, likeness }: BeatTrain): number {
  return likeness * (times.length - FILLED_BEAT_COST * filled.length);
}
