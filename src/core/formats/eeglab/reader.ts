/** EEGLAB's .set: one EEG struct, or its fields as variables, with the samples inside or in an .fdt file. */
import type { Position } from '../../eeg/electrodes.ts';
import { byOnset } from '../../eeg/events.ts';
import type { ChannelKind } from '../../eeg/recording.ts';
import { median } from '../../stats/descriptive.ts';
import { binaryData, type SampleData } from '../binary-samples.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { netElectrodes, netSizeFor } from '../egi/nets.ts';
import { tidySeconds } from '../local-time.ts';
import { inMillimetres, misfitsRadians } from '../positions.ts';
import { checkLimit, NO_PATIENT, type StoredRecording, type StoredSignal, tidyRate } from '../stored.ts';
import { brokenAt } from '../stretches.ts';
import {
  type Inflate,
  inMemory,
  type MatArray,
  isLittleEndian,
  membersOf,
  numberOf,
  readVariables,
  samplesIn,
  textOf,
} from '../mat-file.ts';

export interface EeglabSet {
  name: string;
  field(name: string): MatArray | undefined;
}

const FIELDS = ['nbchan', 'trials', 'pnts', 'srate', 'data', 'chanlocs', 'chaninfo', 'event', 'subject'];
const KINDS: Record<string, ChannelKind> = {
  ECG: 'ecg',
  EKG: 'ecg',
  EOG: 'eog',
  HEOG: 'eog',
  VEOG: 'eog',
  EMG: 'emg',
  MISC: 'other',
  TRIG: 'trigger',
  STIM: 'trigger',
};
/** Neighbouring 10-20 places are 0.6 apart, and a wrongly numbered net is further off than that. */
const NET_FIT_RADIANS = 0.35;
/** Where data were cut out, or two sets joined. Some plug-ins write the number. */
const BOUNDARY = /^(boundary|-99)$/i;

export function readSet(source: ByteSource, inflate: Inflate): EeglabSet {
  if (!isLittleEndian(source))
    throw fileError(
      source,
      'this MATLAB file is big-endian or damaged, and Interictal does not read it. Save the set again in EEGLAB.',
    );
  const variables = readVariables(source, inflate);
  const [whole] = membersOf(variables.get('EEG')?.(), FIELDS);
  if (!whole && !variables.has('srate')) throw fileError(source, 'this MATLAB file holds no EEGLAB dataset.');
  return { name: source.name, field: (name) => (whole ? whole.get(name) : variables.get(name)?.()) };
}

function membersIn(
  set: EeglabSet,
  name: string,
  wanted: readonly string[],
): Generator<Map<string, MatArray>> {
  const array = set.field(name);
  return membersOf(array?.kind === 'struct' ? inMemory(array) : undefined, wanted);
}

/** Sensors numbered E1, E2… get their 10-10 names if their positions show them to be a HydroCel net. */
function withNetNames(signals: StoredSignal[]): StoredSignal[] {
  const numbers = signals.map(({ label }) => Number(/^E(\d+)$/.exec(label)?.[1] ?? 0));
  const electrodes = netElectrodes(netSizeFor(Math.max(...numbers)));
  const named = signals.map((signal, index) =>
    numbers[index]
      ? { ...signal, kind: signal.kind ?? 'eeg', electrode: electrodes.get(numbers[index]) }
      : signal,
  );
  const misfits = misfitsRadians(named);
  return misfits.length > electrodes.size / 2 && median(misfits) < NET_FIT_RADIANS ? named : signals;
}

function signalsOf(set: EeglabSet, count: number, rateHz: number, warnings: string[]): StoredSignal[] {
  let channels = membersIn(set, 'chanlocs', ['labels', 'type', 'X', 'Y', 'Z'])
    .take(count + 1)
    .toArray();
  if (channels.length !== count) {
    if (channels.length > 0)
      warnings.push(
        `The set's channel list does not fit its ${count} channels, so they are numbered instead.`,
      );
    channels = [];
  }
  const [details] = membersOf(set.field('chaninfo'), ['nosedir']);
  const nose = textOf(details?.get('nosedir')).toUpperCase();
  const places = inMillimetres(
    channels.map((channel): Position => {
      const [x, y, z] = ['X', 'Y', 'Z'].map((axis) => numberOf(channel.get(axis)));
      const sign = nose.startsWith('-') ? -1 : 1;
      return nose.endsWith('Y') ? [sign * x, sign * y, z] : [-sign * y, sign * x, z];
    }),
  );
  const signals = Array.from({ length: count }, (_, index) => {
    const type = textOf(channels[index]?.get('type')).toUpperCase();
    const label = textOf(channels[index]?.get('labels')) || `EEG ${String(index).padStart(3, '0')}`;
    return { label, kind: KINDS[type], positionMm: places[index], unit: 'uV', rateHz, gain: 1, offset: 0 };
  });
  return withNetNames(signals);
}

function samplesOf(
  set: EeglabSet,
  columns: number,
  openData: (stated: string) => ByteSource,
  warnings: string[],
): SampleData {
  const data = set.field('data');
  const stated = data?.kind === 'text' ? textOf(data) : null;
  if (stated !== null && !/\.dat$/i.test(stated))
    return binaryData(
      openData(stated),
      { columns },
      { type: 'float32', bigEndian: false, dataStart: 0, trailerBytes: 0 },
      warnings,
    );
  const inside = data?.shape[0] === columns ? samplesIn(data) : undefined;
  if (!inside) {
    throw fileError(
      set,
      `this EEGLAB set keeps its samples ${stated ? 'in an old .dat file' : 'in a form'} that Interictal does not read. Save it again in EEGLAB.`,
    );
  }
  const { source, type, start, bytes } = inside;
  return binaryData(
    source,
    { columns },
    { type, bigEndian: false, dataStart: start, trailerBytes: source.size - start - bytes },
    warnings,
  );
}

/** `openData` opens the .fdt file that the set names. */
export function readEeglab(
  set: EeglabSet,
  openData: (stated: string) => ByteSource,
  warnings: string[] = [],
): StoredRecording {
  const [count, stated, points, trials] = ['nbchan', 'srate', 'pnts', 'trials'].map((name) =>
    numberOf(set.field(name)),
  );
  if (!(Number.isInteger(count) && count > 0 && stated > 0))
    throw fileError(set, `the set is damaged. It gives ${count} channels (nbchan) at ${stated} Hz (srate).`);
  const rateHz = tidyRate(stated);
  checkLimit(set, 'channels', count);
  checkLimit(set, 'rateHz', rateHz);
  const { samples, decode } = samplesOf(set, count, openData, warnings);
  checkLimit(set, 'durationSeconds', samples / rateHz);
  const declared = points * (trials || 1);
  if (declared !== samples)
    warnings.push(`The set declares ${declared} samples, but holds ${samples}. All of those are used.`);

  // Latencies count samples from 1, and a boundary lies half-way between two.
  const marks = membersIn(set, 'event', ['type', 'latency', 'duration'])
    .map((event) => ({
      label: textOf(event.get('type')) || 'event',
      sample: numberOf(event.get('latency')) - 1,
      samples: numberOf(event.get('duration')),
    }))
    .filter(({ sample }) => Math.abs(sample) < Number.MAX_SAFE_INTEGER)
    .toArray();
  const epochs = trials > 1 && Number.isInteger(points) && points > 0 ? Math.ceil(samples / points) : 0;
  checkLimit(set, 'events', Math.max(marks.length, epochs));
  const breaks = [
    ...marks.filter(({ label }) => BOUNDARY.test(label)).map(({ sample }) => Math.ceil(sample)),
    ...Array.from({ length: epochs }, (_, epoch) => epoch * points),
  ];
  return {
    name: set.name,
    format: 'EEGLAB',
    startTime: null,
    patient: { ...NO_PATIENT, code: textOf(set.field('subject')) || null },
    simulated: false,
    signals: signalsOf(set, count, rateHz, warnings),
    segments: brokenAt(breaks, samples, rateHz, warnings),
    warnings,
    decode,
    annotations: () =>
      marks
        .map(({ label, sample, samples: length }) => ({
          onset: tidySeconds(Math.max(0, sample) / rateHz),
          // A boundary's duration is that of what was cut out.
          duration:
            length > 0 && length <= samples && !BOUNDARY.test(label) ? tidySeconds(length / rateHz) : 0,
          label,
        }))
        .sort(byOnset),
  };
}
