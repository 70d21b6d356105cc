/** Builds files byte by byte, with any oddity a test asks for. It shares no code with the product's writers. */
import { readBrainVisionHeader } from '../../src/core/formats/brainvision/header.ts';
import { readBrainVision } from '../../src/core/formats/brainvision/reader.ts';
import { readEdf } from '../../src/core/formats/edf/reader.ts';
import { fileRecording } from '../../src/core/formats/file-recording.ts';

type Text = string | number | Uint8Array;

export const bytesOf = (text: Text) =>
  text instanceof Uint8Array ? Buffer.from(text) : Buffer.from(String(text));
export const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** Counts the bytes that are read from it. */
export function memorySource(name: string, content: Text) {
  const bytes = bytesOf(content);
  return {
    name,
    size: bytes.length,
    bytesRead: 0,
    readInto(target: Uint8Array, position: number) {
      if (
        target.length > 0 &&
        !(Number.isInteger(position) && position >= 0 && position + target.length <= bytes.length)
      ) {
        throw new RangeError(`Read of ${target.length} bytes at ${position} is outside ${name}.`);
      }
      target.set(bytes.subarray(position, position + target.length));
      this.bytesRead += target.length;
    },
  };
}

export interface OddSignal {
  label?: Text;
  unit?: Text;
  physical?: [Text, Text];
  digital?: [Text, Text];
  samples?: number;
  /** The stored number at each sample. */
  value?(sample: number): number;
  /** Makes it an annotation signal. */
  text?(record: number): Text;
}

export interface OddEdf extends Partial<
  Record<
    | 'version'
    | 'patient'
    | 'recording'
    | 'date'
    | 'time'
    | 'headerBytes'
    | 'reserved'
    | 'declared'
    | 'seconds',
    Text
  >
> {
  signals?: OddSignal[];
  records?: number;
  bytesPerSample?: number;
  padding?: string;
}

/** A sawtooth of ±50, which is a plausible EEG in µV. */
export const sawtooth = (sample: number) => (sample % 101) - 50;

/** A time-stamped annotation list: `list('+1.5', 'spike')`. */
export const list = (timing: string, ...texts: string[]) => `${[timing, ...texts].join('\x14')}\x14\0`;
export const stamp = (seconds: number | string) => list(`+${seconds}`, '');

/** By default, three 1 s records of one 100 Hz channel whose stored numbers are its µV. */
export function edfBytes({
  signals = [{}],
  records = 3,
  bytesPerSample = 2,
  padding = ' ',
  ...main
}: OddEdf = {}) {
  const field = (text: Text, width: number) =>
    Buffer.concat([bytesOf(text), Buffer.alloc(width, padding)], width);
  const all = signals.map((signal) => ({
    label: signal.text ? 'EDF Annotations' : 'Cz',
    unit: signal.text ? '' : 'uV',
    physical: [-1000, 1000],
    digital: [-1000, 1000],
    samples: 100,
    value: sawtooth,
    ...signal,
  }));
  const each = (width: number, pick: (signal: (typeof all)[number]) => Text) =>
    all.map((signal) => field(pick(signal), width));
  const parts = [
    field(main.version ?? (bytesPerSample === 3 ? latin1('\xffBIOSEMI') : '0'), 8),
    field(main.patient ?? 'X X X X', 80),
    field(main.recording ?? '', 80),
    field(main.date ?? '05.03.24', 8),
    field(main.time ?? '09.14.00', 8),
    field(main.headerBytes ?? 256 * (all.length + 1), 8),
    field(main.reserved ?? (signals.some(({ text }) => text) ? 'EDF+C' : ''), 44),
    field(main.declared ?? records, 8),
    field(main.seconds ?? 1, 8),
    field(all.length, 4),
    ...each(16, ({ label }) => label),
    ...each(80, () => ''),
    ...each(8, ({ unit }) => unit),
    ...each(8, ({ physical }) => physical[0]),
    ...each(8, ({ physical }) => physical[1]),
    ...each(8, ({ digital }) => digital[0]),
    ...each(8, ({ digital }) => digital[1]),
    ...each(80, () => ''),
    ...each(8, ({ samples }) => samples),
    ...each(32, () => ''),
  ];
  for (let record = 0; record < records; record++) {
    for (const { samples, value, text } of all) {
      const slot = Buffer.alloc(samples * bytesPerSample);
      if (text) bytesOf(text(record)).copy(slot);
      else
        for (let i = 0; i < samples; i++)
          slot.writeIntLE(value(record * samples + i), i * bytesPerSample, bytesPerSample);
      parts.push(slot);
    }
  }
  return Buffer.concat(parts);
}

export const openEdfBytes = (bytes: Uint8Array, corrections?) =>
  fileRecording(readEdf(memorySource('odd.edf', bytes)), corrections);
export const oddEdf = (odd?: OddEdf, corrections?) => openEdfBytes(edfBytes(odd), corrections);

/** By default, two multiplexed 16-bit channels at 250 Hz. A null setting is left out. */
export function vhdrText(
  common: Record<string, Text | null> = {},
  rest = '[Binary Infos]\nBinaryFormat=INT_16',
  channels = ['C3,,0.5,µV', 'C4,,2,µV'],
) {
  const settings = {
    DataFile: 'odd.eeg',
    MarkerFile: 'odd.vmrk',
    NumberOfChannels: channels.length,
    SamplingInterval: 4000,
    ...common,
  };
  return [
    'Brain Vision Data Exchange Header File Version 1.0',
    '[Common Infos]',
    ...Object.entries(settings).flatMap(([key, value]) => (value === null ? [] : `${key}=${value}`)),
    rest,
    '[Channel Infos]',
    ...channels.map((channel, index) => `Ch${index + 1}=${channel}`),
  ].join('\n');
}

export const vmrkText = (...markers: string[]) =>
  [
    'Brain Vision Data Exchange Marker File, Version 1.0',
    '[Marker Infos]',
    ...markers.map((marker, index) => `Mk${index + 1}=${marker}`),
  ].join('\n');

export function oddBrainVision(header: Text, data: Text | ArrayBufferView, markers?: Text) {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : data;
  const markerFile = markers === undefined ? undefined : memorySource('odd.vmrk', markers);
  return fileRecording(
    readBrainVision(
      readBrainVisionHeader(memorySource('odd.vhdr', header)),
      memorySource('odd.eeg', bytes),
      markerFile,
    ),
  );
}

export const samplesOf = (recording, channel: number, start: number, count: number) => [
  ...recording.read([channel], start, count)[0],
];
export const warningsOf = (recording) => recording.warnings.map(({ message }) => message).join('\n');
export const series = (count: number, value: (index: number) => number) =>
  Array.from({ length: count }, (_, index) => value(index));
