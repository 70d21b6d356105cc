import { totalSeconds } from '../../../core/eeg/events.ts';
import { type Channel, channelName, type Corrections } from '../../../core/eeg/recording.ts';
import { isBipolar } from '../../../core/eeg/scalp.ts';
import { roundedDuration } from '../../../shared/findings/durations.ts';
import { counted, formatDateTime, formatDuration, formatNumber, listText } from '../../../shared/format.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import type { Block } from './blocks.ts';

/** More electrodes than this are counted, not listed. */
const MOST_LISTED = 32;

/** `20 min from 5 Mar 2024, 09:14; 19 EEG channels and ECG.` */
export function recordingSummary({ header }: StudyRecording, anonymised: boolean): string {
  const { channels, segments, startTime } = header;
  const when = startTime && !anonymised ? ` from ${formatDateTime(startTime)}` : '';
  const others = (['ecg', 'eog', 'emg'] as const).filter((wanted) =>
    channels.some(({ kind }) => kind === wanted),
  );
  const eeg = counted(
    channels.filter(({ kind }) => kind === 'eeg').length,
    isBipolar(channels) ? 'bipolar EEG channel' : 'EEG channel',
  );
  return `${roundedDuration(totalSeconds(segments))}${when}; ${listText([eeg, ...others.map((kind) => kind.toUpperCase())])}.`;
}

/** What was recorded, for how long, and what the reader corrected. */
export function technicalFacts({ header, corrections }: StudyRecording, anonymised: boolean): Block {
  const { channels, segments, startTime } = header;
  const eeg = channels.filter(({ kind }) => kind === 'eeg');
  const recorded = totalSeconds(segments);
  const rates = [...new Set((eeg.length > 0 ? eeg : channels).map(({ rateHz }) => formatNumber(rateHz, 2)))];
  const when = startTime && !anonymised ? ` from ${formatDateTime(startTime)}` : '';
  const parts =
    header.durationSeconds - recorded > 0.01
      ? ` in ${segments.length} parts over ${formatDuration(header.durationSeconds)}`
      : '';
  const facts: [string, string][] = [
    [
      'Recorded',
      `${formatDuration(recorded)}${parts}${when}, at ${rates.join(' and ')} Hz${header.simulated ? '; simulated data' : ''}`,
    ],
    ['Channels', describeChannels(channels, eeg)],
    [
      'Left out as bad',
      channels
        .filter(({ bad }) => bad)
        .map(channelName)
        .join(', '),
    ],
    ['Corrections', describeCorrections(corrections)],
    ['Notes on the file', anonymised ? '' : header.warnings.map(({ message }) => message).join(' ')],
  ];
  return { kind: 'facts', facts: facts.filter(([, value]) => value) };
}

function describeChannels(channels: readonly Channel[], eeg: readonly Channel[]): string {
  const bipolar = isBipolar(channels);
  const names = eeg.map((channel) =>
    bipolar && channel.electrode ? `${channel.electrode}-${channel.reference}` : channelName(channel),
  );
  const list = names.length > 0 && names.length <= MOST_LISTED ? ` (${names.join(', ')})` : '';
  const others = [...Map.groupBy(channels, ({ kind }) => kind)]
    .filter(([kind]) => kind !== 'eeg')
    .map(([kind, same]) => `${same.length} ${kind.length === 3 ? kind.toUpperCase() : kind}`);
  return [`${eeg.length} ${bipolar ? 'bipolar ' : ''}EEG${list}`, ...others].join('; ');
}

function describeCorrections({ unit, invert, channels = {} }: Corrections): string {
  const remapped = Object.values(channels).filter((correction) =>
    Object.keys(correction).some((key) => key !== 'bad'),
  );
  const made = [
    unit && `voltages read as ${unit.replace('u', 'µ')}`,
    invert && 'polarity reversed',
    remapped.length > 0 && `${counted(remapped.length, 'channel')} corrected singly`,
  ];
  return made.filter(Boolean).join('; ');
}
