/** Nihon Kohden's EEG-1100 and EEG-2100 families. */
import { binaryData } from '../binary-samples.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { secondsBetween } from '../local-time.ts';
import { NO_PATIENT, type StoredRecording, type StoredSignal } from '../stored.ts';
import { acrossPieces, placeStretches } from '../stretches.ts';
import { frameWords, readBlocks } from './blocks.ts';
import { DC_INPUTS, inputNames, MARK_INPUTS, readLog, readPatient, recorderCodePage } from './notes.ts';

export interface NihonKohdenFiles {
  data: ByteSource;
  names?: ByteSource;
  patient?: ByteSource;
  log?: ByteSource;
}

/** The µV that 16 unsigned bits span. It goes with the input, whatever the user has called it. */
const EEG_RANGE = { low: -3200, high: 3199.902 };
const DC_RANGE = { low: -12_002_900, high: 12_002_560 };
const HIGHEST_WORD = 0xffff;
/** A block's start is noted to the second. */
const CLOCK_TOLERANCE_SECONDS = 0.999;

function signalOf(input: number, label: string, rateHz: number): StoredSignal {
  const isMark = MARK_INPUTS.includes(input);
  const isDc = input >= DC_INPUTS.first && input <= DC_INPUTS.last;
  const { low, high } = isMark || isDc ? DC_RANGE : EEG_RANGE;
  return {
    label,
    unit: 'uV',
    rateHz,
    gain: (high - low) / HIGHEST_WORD,
    offset: low,
    digitalRange: [0, HIGHEST_WORD],
    ...(isMark && { kind: 'trigger' }),
  };
}

export function readNihonKohden(
  { data, names, patient, log }: NihonKohdenFiles,
  encoding?: string,
): StoredRecording {
  const warnings: string[] = [];
  const blocks = readBlocks(data, warnings);
  const [{ rateHz, startTime }] = blocks;
  const inputs = blocks[0].inputs.filter((input) => blocks.every((block) => block.inputs.includes(input)));
  if (inputs.length === 0)
    throw fileError(data, 'no channel runs through all parts of this Nihon Kohden recording.');
  if (blocks.some((block) => block.inputs.length > inputs.length))
    warnings.push(
      'The channels change within the recording. Only those that run through all of it are shown.',
    );
  if (!names)
    warnings.push("There is no .21E file beside it, so the channels have the junction box's usual names.");
  if (!log) warnings.push('There is no .LOG file beside it, so there are no notes.');

  let stored = 0;
  const pieces = blocks.map((block) => {
    const layout = { type: 'uint16', bigEndian: false, dataStart: block.dataStart, trailerBytes: 0 } as const;
    const { decode } = binaryData(data, { columns: frameWords(block) }, layout, []);
    const columns = inputs.map((input) => block.inputs.indexOf(input));
    return { first: (stored += block.samples) - block.samples, samples: block.samples, decode, columns };
  });
  const stretches = blocks.map(({ samples, startTime: own }) => ({
    samples,
    clockSeconds: startTime && own ? secondsBetween(startTime, own) : undefined,
  }));
  const segments = placeStretches(stretches, rateHz, warnings, CLOCK_TOLERANCE_SECONDS);
  const codePage = encoding ?? (patient && recorderCodePage(patient));
  return {
    name: data.name,
    format: 'Nihon Kohden',
    startTime,
    patient: patient ? readPatient(patient, codePage) : NO_PATIENT,
    simulated: false,
    signals: inputNames(inputs, names).map((label, index) => signalOf(inputs[index], label, rateHz)),
    segments,
    warnings,
    decode: (targets, first, count, at) =>
      acrossPieces(pieces, first, count, ({ decode, columns }, skip, length, done) => {
        const own = targets.map((target) => ({ ...target, signal: columns[target.signal] }));
        decode(own, skip, length, at + done);
      }),
    annotations: () => (log ? readLog(log, { segments, startTime }, codePage) : []),
  };
}
