import { blocksOf } from '../../eeg/blocks.ts';
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import { allChannels, type Channel, channelName, type Recording } from '../../eeg/recording.ts';
import { InputError } from '../../errors.ts';
import { splitSecond } from '../local-time.ts';
import { SIMULATED_MARK } from '../stored.ts';
import { quoted } from '../text.ts';
import { INT16, WRITE_BLOCK_SAMPLES, type WriteOptions } from '../writing.ts';
import { OWN_MARKER_TYPE } from './markers.ts';
import { escapeField } from './sections.ts';

export interface BrainVisionOptions extends WriteOptions {
  /** Stores 16-bit steps of this size and saturates as an amplifier does. Without it, samples are 32-bit floats. */
  stepUv?: number;
}

interface MarkerContext {
  rateHz: number;
  channels: readonly Channel[];
  startTime?: string | null;
  dataFile?: string;
}

function fileText(kind: string, lines: string[]): string {
  return [
    `Brain Vision Data Exchange ${kind} Version 1.0`,
    '',
    '[Common Infos]',
    'Codepage=UTF-8',
    ...lines,
    '',
  ].join('\r\n');
}

export function headerText(
  baseName: string,
  channels: readonly Channel[],
  { stepUv, simulated }: BrainVisionOptions,
): string {
  return fileText('Header File', [
    `DataFile=${baseName}.eeg`,
    `MarkerFile=${baseName}.vmrk`,
    'DataFormat=BINARY',
    'DataOrientation=MULTIPLEXED',
    `NumberOfChannels=${channels.length}`,
    `SamplingInterval=${1e6 / channels[0].rateHz}`,
    '',
    '[Binary Infos]',
    `BinaryFormat=${stepUv ? 'INT_16' : 'IEEE_FLOAT_32'}`,
    '',
    '[Channel Infos]',
    ...channels.map(
      ({ label, unit }, index) =>
        `Ch${index + 1}=${escapeField(label)},,${stepUv ?? 1},${unit === 'uV' ? 'µV' : escapeField(unit) || 'n/a'}`,
    ),
    ...(simulated ? ['', '[Comment]', `Source=${SIMULATED_MARK}`] : []),
  ]);
}

/** A label of the form `Type/Description` keeps its type. A marker can name one channel or all. */
function markerFields(event: EegEvent, { rateHz, channels }: MarkerContext): string {
  const position = Math.round(event.onset * rateHz) + 1;
  if (position < 1)
    throw new InputError(
      `A marker file cannot hold ${quoted(event.label)} at ${event.onset} s, before the first sample.`,
    );
  const [, type = OWN_MARKER_TYPE, description = event.label] =
    /^([^/]*[^/\s])\/(\S.*|)$/s.exec(event.label) ?? [];
  const only = event.channels?.length === 1 ? event.channels[0] : null;
  const channel =
    channels.findIndex((candidate) => candidate.label === only || channelName(candidate) === only) + 1;
  return [
    escapeField(type),
    escapeField(description),
    position,
    Math.round(event.duration * rateHz),
    channel,
  ].join(',');
}

export function markerText(events: readonly EegEvent[], context: MarkerContext): string {
  const start = context.startTime ? splitSecond(context.startTime) : null;
  const date = start ? `,${start.whole.replaceAll(/\D/g, '')}${start.fraction.toFixed(6).slice(2)}` : '';
  const markers = events.toSorted(byOnset).map((event) => markerFields(event, context));
  return fileText('Marker File,', [
    ...(context.dataFile ? [`DataFile=${context.dataFile}`] : []),
    `SamplingInterval=${1e6 / context.rateHz}`,
    '',
    '[Marker Infos]',
    ...[
      `New Segment,,1,1,0${date}`,
      ...markers.filter((marker) => !marker.startsWith('New Segment,,1,')),
    ].map((marker, index) => `Mk${index + 1}=${marker}`),
  ]);
}

/** The format has one rate and no gaps, so a gap is stored as zeros. */
export function* dataBlocks(
  recording: Recording,
  { stepUv, progress }: BrainVisionOptions,
): Generator<Uint8Array> {
  const { channels, durationSeconds } = recording;
  const [{ rateHz }] = channels;
  if (channels.some((channel) => channel.rateHz !== rateHz)) {
    throw new InputError('A BrainVision file needs every channel at one sampling rate.');
  }
  const width = channels.length;
  for (const { start, end } of blocksOf(
    [{ onset: 0, duration: durationSeconds }],
    rateHz,
    WRITE_BLOCK_SAMPLES / width / rateHz,
  )) {
    progress?.(start / rateHz / durationSeconds);
    const stored = new (stepUv ? Int16Array : Float32Array)((end - start) * width);
    recording.read(allChannels(recording), start, end - start).forEach((values, channel) => {
      for (let i = 0, at = channel; i < values.length; i++, at += width) {
        stored[at] = stepUv
          ? Math.max(INT16.least, Math.min(INT16.most, Math.floor(values[i] / stepUv + 0.5)))
          : values[i] || 0;
      }
    });
    yield new Uint8Array(stored.buffer);
  }
}
