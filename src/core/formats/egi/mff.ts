/** Net Station's .mff: a folder of XML files and one signal file for the net, with another for polygraphy. */
import { byOnset, type EegEvent } from '../../eeg/events.ts';
import type { RecordingHeader } from '../../eeg/recording.ts';
import { sum } from '../../stats/descriptive.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { addSeconds, isoDate, isoTime, secondsBetween, tidySeconds } from '../local-time.ts';
import { checkLimit, sexOf, type StoredRecording, type StoredSignal } from '../stored.ts';
import { placeStretches } from '../stretches.ts';
import { parseDecimal } from '../text.ts';
import { netSignals, polygraphySignals } from './mff-sensors.ts';
import { blockDecoder, type BlockRun, type EpochBlocks, indexBlocks } from './signal-blocks.ts';
import { nodesAt, textAt, type XmlNode } from '../xml.ts';

export interface MffFolder {
  name: string;
  names: readonly string[];
  /** A file's root element; undefined when there is no such file. */
  xml(name: string): XmlNode | undefined;
  open(name: string): ByteSource;
}

interface ZonedTime {
  local: string;
  zoneSeconds: number;
}

export const SIGNAL_FILE = /^signal(\d+)\.bin$/i;
const REFERENCE_PROBE_SAMPLES = 100;

function timeOf(text: string): ZonedTime | null {
  const parts =
    /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)(?:([+-])(\d\d):?(\d\d))?/.exec(text) ?? [];
  const [year, month, day, hours, minutes, seconds, , zoneHours, zoneMinutes] = parts.slice(1).map(Number);
  const local = isoTime(isoDate(year, month, day), hours, minutes, seconds);
  const zoneSeconds = (parts[7] === '-' ? -60 : 60) * (60 * zoneHours + zoneMinutes) || 0;
  return local ? { local, zoneSeconds } : null;
}

function patientOf(subject: XmlNode | undefined): RecordingHeader['patient'] {
  const fields = nodesAt(subject, 'fields', 'field');
  const field = (name: RegExp): string =>
    textAt(
      fields.find((node) => name.test(textAt(node, 'name'))),
      'data',
    );
  const [year, month, day] = field(/birth/i).split(/\D/).map(Number);
  return {
    name: [/^first/i, /^last/i].map(field).filter(Boolean).join(' ') || null,
    code: field(/^(patient|subject) id/i) || null,
    sex: sexOf(field(/^(gender|sex)/i)),
    birthDate: isoDate(year, month, day),
  };
}

/** An event is labelled by its code, unless that only says that it is a typed note. */
function eventsOf(folder: MffFolder, start: ZonedTime, ticksPerSecond: number, rateHz: number): EegEvent[] {
  const nodes = folder.names
    .filter((name) => /^events.*\.xml$/i.test(name))
    .flatMap((name) => nodesAt(folder.xml(name), 'event'));
  checkLimit(folder, 'events', nodes.length);
  const events = nodes.flatMap((node) => {
    const time = timeOf(textAt(node, 'beginTime'));
    if (!time) return [];
    const [code, note] = [textAt(node, 'code'), textAt(node, 'label') || textAt(node, 'description')];
    const duration = parseDecimal(textAt(node, 'duration')) / ticksPerSecond;
    return {
      onset: tidySeconds(secondsBetween(start.local, time.local) - time.zoneSeconds + start.zoneSeconds),
      duration: duration * rateHz > 1.5 ? duration : 0,
      label: (/^(|comm|cmnt|note|user)$/i.test(code) && note) || code || 'event',
    };
  });
  return events.sort(byOnset);
}

/** The vertex is stored as zeros while it is the reference. Taken for an electrode, it would seem to have come off. */
function withReference(
  signals: StoredSignal[],
  decode: StoredRecording['decode'],
  samples: number,
): StoredSignal[] {
  const signal = signals.findIndex(({ electrode }) => electrode === 'Cz');
  const values = new Float32Array(Math.min(samples, REFERENCE_PROBE_SAMPLES));
  if (signal >= 0) decode([{ signal, values, gain: 1, offset: 0 }], 0, values.length, 0);
  if (signal < 0 || values.some(Boolean)) return signals;
  return signals.map((own, index) => ({
    ...own,
    ...(index === signal ? { electrode: undefined } : { reference: 'Cz' }),
  }));
}

function epochsOf(folder: MffFolder, ticksPerSecond: number): (EpochBlocks & { beginSeconds: number })[] {
  const epochs = nodesAt(folder.xml('epochs.xml'), 'epoch').map((node) => {
    const [begin, end, first, last] = ['beginTime', 'endTime', 'firstBlock', 'lastBlock'].map((name) =>
      parseDecimal(textAt(node, name)),
    );
    const blocks = last - first + 1;
    if (!(begin >= 0 && end >= begin && Number.isInteger(blocks) && blocks > 0))
      throw fileError(folder, 'epochs.xml is damaged: an epoch lacks its times or its blocks.');
    checkLimit(folder, 'durationSeconds', end / ticksPerSecond);
    return { beginSeconds: begin / ticksPerSecond, seconds: (end - begin) / ticksPerSecond, blocks };
  });
  return epochs.length > 0 ? epochs : [{ beginSeconds: 0, seconds: NaN, blocks: Infinity }];
}

/** Each epoch starts where the net's does, since the polygraphy can be a sample short of it. */
function alignedRuns(
  epochs: readonly BlockRun[][],
  lengths: readonly number[],
): (BlockRun & { first: number })[] {
  let epochStart = 0;
  return lengths.flatMap((length, epoch) => {
    let first = epochStart;
    epochStart += length;
    return (epochs[epoch] ?? []).map((run) => {
      const samples = Math.max(0, Math.min(run.samples, epochStart - first));
      return { ...run, samples, first: (first += samples) - samples };
    });
  });
}

export function readMff(folder: MffFolder): StoredRecording {
  const info = folder.xml('info.xml');
  const recordTime = textAt(info, 'recordTime');
  // The first version of the format counted nanoseconds, and wrote as many decimals.
  const ticksPerSecond = /\.\d{9}/.test(recordTime) ? 1e9 : 1e6;
  const declared = epochsOf(folder, ticksPerSecond);
  const files = folder.names
    .filter((name) => SIGNAL_FILE.test(name))
    .map((name) => {
      const [source, details] = [folder.open(name), folder.xml(name.replace(SIGNAL_FILE, 'info$1.xml'))];
      const types = nodesAt(details, 'generalInformation', 'fileDataType');
      const holds = (type: string): boolean => nodesAt(types[0], type).length > 0;
      const isNet = types.length > 0 ? holds('EEG') : /^signal1\./i.test(name);
      if (!isNet && types.length > 0 && !holds('PNSData'))
        throw fileError(
          folder,
          `${name} holds results of an analysis, which Interictal does not read. Open the recording itself.`,
        );
      return { source, details, isNet, ...indexBlocks(source, declared) };
    })
    .sort((a, b) => Number(b.isNet) - Number(a.isNet));
  const [{ rateHz, epochs }] = files;
  if (files.some((file) => file.rateHz !== rateHz))
    throw fileError(
      folder,
      'its net and polygraphy have different rates, which Interictal does not read. Export it as EDF+ from Net Station.',
    );
  checkLimit(folder, 'channels', sum(files.map(({ channels }) => channels)));

  const warnings: string[] = [];
  const lengths = epochs.map((runs) => sum(runs.map(({ samples }) => samples)));
  const isAsDeclared = declared.every(
    ({ seconds }, epoch) => !(Math.abs((lengths[epoch] ?? 0) - seconds * rateHz) > 1.5),
  );
  if (!isAsDeclared || files.some(({ isWhole }) => !isWhole))
    warnings.push(
      'The signal files do not match the epochs that the recording lists, so it may be truncated. Its whole blocks are used.',
    );
  const origin = declared[0].beginSeconds;
  const stretches = lengths.map((samples, epoch) => ({
    samples,
    clockSeconds: declared[epoch].beginSeconds - origin,
  }));

  const onHead = nodesAt(folder.xml('coordinates.xml'), 'sensorLayout')[0];
  const layout = onHead ?? folder.xml('sensorLayout.xml');
  const signals: StoredSignal[] = [];
  const decoders = files.map(({ source, details, isNet, channels, epochs: own }) => {
    const firstSignal = signals.length;
    const decode = blockDecoder(source, channels, alignedRuns(own, lengths));
    signals.push(
      ...(isNet
        ? withReference(
            netSignals(channels, rateHz, details, layout, onHead !== undefined),
            decode,
            sum(lengths),
          )
        : polygraphySignals(channels, rateHz, folder.xml('pnsSet.xml'))),
    );
    return { firstSignal, channels, decode };
  });
  const recorded = timeOf(recordTime);
  const start = recorded && { ...recorded, local: addSeconds(recorded.local, origin) };
  if (!start) warnings.push('info.xml gives no valid start time, so the events cannot be placed.');
  return {
    name: folder.name,
    format: 'EGI MFF',
    startTime: start?.local ?? null,
    patient: patientOf(folder.xml('subject.xml')),
    simulated: false,
    signals,
    segments: placeStretches(stretches, rateHz, warnings),
    warnings,
    decode(targets, ...window) {
      for (const { firstSignal, channels, decode } of decoders) {
        const own = targets
          .map((target) => ({ ...target, signal: target.signal - firstSignal }))
          .filter(({ signal }) => signal >= 0 && signal < channels);
        if (own.length > 0) decode(own, ...window);
      }
    },
    annotations: () => (start ? eventsOf(folder, start, ticksPerSecond, rateHz) : []),
  };
}
