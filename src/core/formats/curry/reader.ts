/** Curry 7 (.dat, .dap, .rs3) and Curry 8 and 9 (.cdt with .dpa or .dpo). */
import type { Position } from '../../eeg/electrodes.ts';
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import { asciiData } from '../ascii-samples.ts';
import { binaryData, type SampleData } from '../binary-samples.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { addSeconds, isoDate, isoTime, secondsBetween, tidySeconds } from '../local-time.ts';
import { inMillimetres } from '../positions.ts';
import { checkLimit, NO_PATIENT, type StoredRecording, type StoredSignal, tidyRate } from '../stored.ts';
import { brokenAt } from '../stretches.ts';
import { parseDecimal, quoted } from '../text.ts';
import { type CurryText, numberRows, readCurryText } from './parameters.ts';

export interface CurryFiles {
  data: ByteSource;
  parameters: ByteSource;
  /** Curry 7 keeps labels and positions in a file of their own. */
  sensors?: ByteSource;
  events?: ByteSource;
}

const FORMAT_BY_ENDING: Record<string, string> = { dap: 'Curry 7', dpa: 'Curry 8', dpo: 'Curry 9' };
const GROUP = 'DEVICE_PARAMETERS';
const EVENT_COLUMN = { sample: 0, code: 2, start: 4, end: 5 };
/** An event's clock time may differ from its place by the recorder's delay, but not by this much. */
const PAUSE_SECONDS = 5;

interface Header {
  name: string;
  text: CurryText;
  word(key: string): string;
  number(key: string): number;
}

function unread(header: Header, variant: string): Error {
  return fileError(
    header,
    `this Curry file ${variant}, which Interictal does not read. Save the EEG as EDF in Curry.`,
  );
}

/** Groups are stored magnetic first and polygraphy last, unless CHAN_IN_FILE gives each channel its column. */
function signalsOf(header: Header, rateHz: number): StoredSignal[] {
  const { settings, lists } = header.text;
  const rank = (suffix: string): number => (suffix.startsWith('_MAG') ? 0 : suffix === '_OTHERS' ? 2 : 1);
  const suffixes = [...settings.keys()]
    .filter((name) => name.startsWith(GROUP))
    .map((name) => name.slice(GROUP.length));
  const listed = suffixes
    .sort((a, b) => rank(a) - rank(b))
    .flatMap((suffix) => {
      const unit = settings.get(GROUP + suffix)!.get('dataunit') ?? '';
      const columns = numberRows(header.text, `CHAN_IN_FILE${suffix}`).flat();
      // Curry's x runs to the left and its y to the back.
      const places = inMillimetres(
        numberRows(header.text, `SENSORS${suffix}`).map(([x, y, z]): Position => [-x, -y, z]),
      );
      return (lists.get(`LABELS${suffix}`) ?? []).filter(Boolean).map((label, index) => {
        const stated =
          rank(suffix) === 0
            ? ({ kind: 'other' } as const)
            : rank(suffix) === 1 && { positionMm: places[index] };
        return { column: columns[index], signal: { label, unit, rateHz, gain: 1, offset: 0, ...stated } };
      });
    });
  const stored = listed
    .filter(({ column }) => !(column <= 0))
    .map(({ column, signal }, index) => ({ column: column || index + 1, signal }))
    .sort((a, b) => a.column - b.column);
  if (stored.length === 0 || stored.length !== header.number('NumChannels')) {
    const hint = /\.dap$/i.test(header.name)
      ? ' Curry 7 keeps the labels in an .rs3 file, which must lie beside it.'
      : '';
    throw fileError(
      header,
      `NumChannels is ${quoted(header.word('NumChannels'))}, but ${stored.length} channels have labels.${hint}`,
    );
  }
  checkLimit(header, 'channels', stored.length);
  return stored.map(({ signal }) => signal);
}

function samplesOf(header: Header, data: ByteSource, columns: number, warnings: string[]): SampleData {
  const [format, byteOrder] = [header.word('DataFormat'), header.word('DataByteOrder')];
  const vectorised = header.word('DataSampOrder').startsWith('CHAN');
  if (header.number('FrequencyDomain') > 0) throw unread(header, 'holds spectra');
  if (vectorised && header.number('NumTrials') > 1) throw unread(header, 'holds epochs channel by channel');
  const matrix = { columns, vectorised, declaredSamples: header.number('NumSamples') };
  if (format === 'ASCII' || byteOrder === 'ASCII') {
    const [skipLines, skipColumns] = ['NumLinesSkip', 'NumColumnsSkip'].map((key) => header.number(key) || 0);
    const decimalComma = header.number('DecimalSymbol') > 0;
    return asciiData(data, matrix, { type: 'ascii', decimalComma, skipLines, skipColumns }, warnings);
  }
  if (!['FLOAT', '6'].includes(format) || !['INTEL', ''].includes(byteOrder))
    throw unread(header, `has DataFormat ${quoted(format)} and DataByteOrder ${quoted(byteOrder)}`);
  return binaryData(
    data,
    matrix,
    { type: 'float32', bigEndian: false, dataStart: 0, trailerBytes: 0 },
    warnings,
  );
}

function timeOf([year, month, day, hours, minutes, seconds, milliseconds]: readonly number[]): string | null {
  const time =
    hours >= 0 && minutes >= 0 && seconds >= 0
      ? isoTime(isoDate(year, month, day), hours, minutes, seconds)
      : null;
  return time && addSeconds(time, milliseconds > 0 && milliseconds < 1000 ? milliseconds / 1000 : 0);
}

/** An event is labelled by its remark, or else by its code. */
function listedEvents(file: CurryText, rateHz: number): EegEvent[] {
  const remarks = file.lists.get('REMARK_LIST') ?? [];
  return numberRows(file, 'NUMBER_LIST').flatMap((row, index) => {
    const [sample, code, start, end] = Object.values(EVENT_COLUMN).map((column) => row[column]);
    const isSpan = start >= 0 && end > start;
    const event = {
      onset: (isSpan ? start : sample) / rateHz,
      duration: isSpan ? (end - start) / rateHz : 0,
      label: remarks[index] || String(code),
    };
    return sample >= 0 ? [event] : [];
  });
}

/** The samples at which an event's clock time shows that the recorder had been paused. */
function pausesIn(file: CurryText, startTime: string, rateHz: number): number[] {
  const times = numberRows(file, 'LOCATION_LIST').map(timeOf);
  let lost = 0;
  return numberRows(file, 'NUMBER_LIST').flatMap(([sample], index) => {
    const time = times[index];
    const behind = time ? secondsBetween(startTime, time) - sample / rateHz : NaN;
    if (!(behind - lost > PAUSE_SECONDS)) return [];
    lost = behind;
    return [Math.round(sample)];
  });
}

export function readCurry(
  { data, parameters, sensors, events }: CurryFiles,
  codePage?: string,
): StoredRecording {
  const text = readCurryText([parameters, ...(sensors ? [sensors] : [])], codePage);
  const word = (key: string): string =>
    text.settings.get('DATA_PARAMETERS')?.get(key.toLowerCase())?.toUpperCase() ?? '';
  const header: Header = { name: parameters.name, text, word, number: (key) => parseDecimal(word(key)) };
  const rateHz = tidyRate(header.number('SampleFreqHz') || 1e6 / header.number('SampleTimeUsec'));
  if (!(rateHz > 0 && rateHz < Infinity))
    throw fileError(
      header,
      `SampleFreqHz is ${quoted(word('SampleFreqHz'))}, where a number above 0 belongs.`,
    );
  checkLimit(header, 'rateHz', rateHz);

  const warnings: string[] = [];
  const signals = signalsOf(header, rateHz);
  const { samples, decode } = samplesOf(header, data, signals.length, warnings);
  checkLimit(header, 'durationSeconds', samples / rateHz);
  const [epochSamples, epochs] = [Math.round(header.number('NumSamples')), header.number('NumTrials') || 1];
  if (epochSamples > 0 && epochSamples * epochs !== samples)
    warnings.push(
      `${parameters.name} declares ${epochSamples * epochs} samples, but ${data.name} holds ${samples}. All of those are used.`,
    );
  const startTime = timeOf(
    ['Year', 'Month', 'Day', 'Hour', 'Min', 'Sec', 'Millisec'].map((part) => header.number(`Start${part}`)),
  );

  const eventFile = readCurryText(events ? [events] : [], codePage);
  checkLimit(events ?? header, 'events', eventFile.lists.get('NUMBER_LIST')?.length ?? 0);
  const epochCount = epochs > 1 && epochSamples > 0 ? Math.ceil(samples / epochSamples) : 0;
  checkLimit(header, 'events', epochCount);
  const epochStarts = Array.from({ length: epochCount }, (_, epoch) => epoch * epochSamples);
  const epochLabels = text.lists.get('EPOCH_LABELS') ?? [];
  const triggerSeconds = -header.number('TriggerOffsetUsec') / 1e6 || 0;
  const triggers = epochStarts.flatMap((start, epoch) =>
    epochLabels[epoch]
      ? { onset: tidySeconds(start / rateHz + triggerSeconds), duration: 0, label: epochLabels[epoch] }
      : [],
  );
  const breaks = epochCount === 0 && startTime ? pausesIn(eventFile, startTime, rateHz) : epochStarts;
  return {
    name: data.name,
    format: FORMAT_BY_ENDING[parameters.name.slice(-3).toLowerCase()] ?? 'Curry',
    startTime,
    patient: NO_PATIENT,
    simulated: false,
    signals,
    segments: brokenAt(breaks, samples, rateHz, warnings),
    warnings,
    decode,
    annotations: () => (triggers.length > 0 ? triggers : listedEvents(eventFile, rateHz).sort(byOnset)),
  };
}
