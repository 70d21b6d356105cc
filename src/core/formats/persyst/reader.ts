import { binaryData } from '../binary-samples.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { entriesOf, setting } from '../ini.ts';
import type { SampleType } from '../samples.ts';
import { checkLimit, type StoredRecording, tidyRate } from '../stored.ts';
import { parseDecimal, quoted, someOf } from '../text.ts';
import { type Lay, layComments, layPatient, laySegments, layStart, positiveIn } from './lay.ts';

const DATA_TYPES = new Map<string, SampleType>([
  ['0', 'int16'],
  ['7', 'int32'],
]);

/** Persyst also writes a .lay beside another system's recording, only to hold comments. */
function holdsSamples({ sections }: Lay): boolean {
  return /^interleaved$/i.test(setting(sections, 'fileinfo', 'FileType') ?? 'Interleaved');
}

export function refuseOtherFileType(lay: Lay): void {
  if (holdsSamples(lay)) return;
  throw fileError(
    lay,
    `this Persyst layout describes a recording of the type ${quoted(setting(lay.sections, 'fileinfo', 'FileType')!)}, which it does not hold. Open that recording, or its export as EDF, and import this file as events.`,
  );
}

/** [ChannelMap] gives each name its column, counted from 1, in any order. */
function labelsOf(lay: Lay, count: number, warnings: string[]): string[] {
  const names = new Map(
    entriesOf(lay.lines.get('channelmap'))
      .toReversed()
      .map(([name, column]) => [parseDecimal(column), name]),
  );
  const columns = Array.from({ length: count }, (_, index) => index + 1);
  const unnamed = columns.filter((column) => !names.has(column));
  if (unnamed.length > 0) warnings.push(`[ChannelMap] does not name channel ${someOf(unnamed.map(String))}.`);
  if (names.has(count + 1))
    warnings.push(`[ChannelMap] names more channels than WaveformCount, ${count}, which is used.`);
  return columns.map((column) => names.get(column) ?? String(column));
}

export function readPersyst(lay: Lay, data: ByteSource, warnings: string[] = []): StoredRecording {
  refuseOtherFileType(lay);
  const info = (key: string): string => setting(lay.sections, 'fileinfo', key) || '0';
  const [columns, rateHz] = [positiveIn(lay, 'WaveformCount'), tidyRate(positiveIn(lay, 'SamplingRate'))];
  const dataStart = parseDecimal(info('HeaderLength'));
  if (!Number.isInteger(columns) || !Number.isInteger(dataStart) || dataStart < 0)
    throw fileError(lay, 'WaveformCount and HeaderLength must be whole numbers.');
  checkLimit(lay, 'channels', columns);
  checkLimit(lay, 'rateHz', rateHz);
  const type = DATA_TYPES.get(info('DataType'));
  if (!type) {
    throw fileError(
      lay,
      `Persyst's DataType ${quoted(info('DataType'))} is not read, only 0 and 7. Export the recording as EDF from Persyst.`,
    );
  }
  const gain = parseDecimal(info('Calibration'));
  const unscaled = gain === 0 || !Number.isFinite(Math.fround(gain));
  const { samples, decode } = binaryData(
    data,
    { columns },
    { type, bigEndian: false, dataStart, trailerBytes: 0 },
    warnings,
  );
  const segments = laySegments(lay, samples, rateHz, warnings);
  const comments = layComments(lay, segments, warnings);
  return {
    name: lay.name,
    format: 'Persyst',
    startTime: layStart(lay, warnings),
    patient: layPatient(lay),
    simulated: false,
    signals: labelsOf(lay, columns, warnings).map((label) => ({
      label,
      unit: 'uV',
      rateHz,
      gain: unscaled ? 1 : gain,
      offset: 0,
      unscaled,
      digitalRange: type === 'int16' ? [-32_768, 32_767] : undefined,
    })),
    segments,
    warnings,
    decode,
    annotations: () => comments,
  };
}
