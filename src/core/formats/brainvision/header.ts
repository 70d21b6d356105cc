import type { AsciiLayout } from '../ascii-samples.ts';
import type { BinaryLayout, SampleMatrix } from '../binary-samples.ts';
import { type ByteSource, fileError } from '../bytes.ts';
import { type IniSections, setting } from '../ini.ts';
import { fromBrainVisionAngles, inMillimetres } from '../positions.ts';
import type { SampleType } from '../samples.ts';
import { checkLimit, SIMULATED_MARK, type StoredSignal, tidyRate } from '../stored.ts';
import { parseDecimal, quoted, someOf } from '../text.ts';
import { readSections, splitFields } from './sections.ts';

export interface BrainVisionHeader extends Required<SampleMatrix> {
  name: string;
  dataFile: string | undefined;
  markerFile: string | undefined;
  rateHz: number;
  layout: BinaryLayout | AsciiLayout;
  signals: StoredSignal[];
  simulated: boolean;
  warnings: string[];
}

const BINARY_FORMATS = new Map<string, SampleType>([
  ['INT_16', 'int16'],
  ['UINT_16', 'uint16'],
  ['INT_32', 'int32'],
  ['IEEE_FLOAT_32', 'float32'],
  ['IEEE_FLOAT_64', 'float64'],
]);

function choice(
  source: ByteSource,
  sections: IniSections,
  section: string,
  key: string,
  allowed: string[],
): string {
  const value = setting(sections, section, key) || allowed[0];
  const found = allowed.find((name) => name === value.toUpperCase().replace('ISED', 'IZED'));
  if (!found) throw fileError(source, `${key} is ${quoted(value)}; it must be one of ${allowed.join(', ')}.`);
  return found;
}

function positive(source: ByteSource, sections: IniSections, key: string): number {
  const text = setting(sections, 'commoninfos', key);
  if (text === undefined) throw fileError(source, `the header has no ${key}. It may be cut short.`);
  const value = parseDecimal(text);
  if (!(value > 0)) throw fileError(source, `${key} is ${quoted(text)}, where a number above 0 belongs.`);
  return value;
}

function layoutOf(source: ByteSource, sections: IniSections): BinaryLayout | AsciiLayout {
  const count = (section: string, key: string): number =>
    Math.max(0, Math.floor(parseDecimal(setting(sections, section, key) ?? '')) || 0);
  if (choice(source, sections, 'commoninfos', 'DataFormat', ['BINARY', 'ASCII']) === 'ASCII') {
    return {
      type: 'ascii',
      decimalComma: setting(sections, 'asciiinfos', 'DecimalSymbol') === ',',
      skipLines: count('asciiinfos', 'SkipLines'),
      skipColumns: count('asciiinfos', 'SkipColumns'),
    };
  }
  return {
    type: BINARY_FORMATS.get(
      choice(source, sections, 'binaryinfos', 'BinaryFormat', [...BINARY_FORMATS.keys()]),
    )!,
    bigEndian: /^yes$/i.test(setting(sections, 'binaryinfos', 'UseBigEndianOrder') ?? ''),
    dataStart: count('binaryinfos', 'DataOffset'),
    trailerBytes: count('binaryinfos', 'TrailerSize'),
  };
}

/** `name,reference,resolution,unit`. A blank resolution is 1 and a blank unit is µV. */
function signalOf(entry: string, number: number, rateHz: number, type: SampleType | 'ascii'): StoredSignal {
  const fields = splitFields(entry);
  // A decimal comma splits the resolution in two.
  if (/^-?\d+$/.test(fields[2]) && /^\d+(e[+-]?\d+)?$/i.test(fields[3]))
    fields.splice(2, 2, `${fields[2]}.${fields[3]}`);
  const [label, reference, resolution, unit] = fields;
  const gain = resolution ? parseDecimal(resolution) : 1;
  const unscaled = gain === 0 || !Number.isFinite(Math.fround(gain));
  return {
    label: label || String(number),
    reference,
    unit: unit || 'µV',
    rateHz,
    gain: unscaled ? 1 : gain,
    offset: 0,
    unscaled,
    digitalRange: type === 'int16' ? [-32_768, 32_767] : undefined,
  };
}

export function readBrainVisionHeader(source: ByteSource): BrainVisionHeader {
  const sections = readSections(source);
  choice(source, sections, 'commoninfos', 'DataType', ['TIMEDOMAIN']);
  const count = positive(source, sections, 'NumberOfChannels');
  if (!Number.isInteger(count))
    throw fileError(source, `NumberOfChannels is ${count}, where a whole number belongs.`);
  checkLimit(source, 'channels', count);
  const rateHz = tidyRate(1e6 / positive(source, sections, 'SamplingInterval'));
  checkLimit(source, 'rateHz', rateHz);
  const layout = layoutOf(source, sections);

  const entries = new Map(sections.get('channelinfos'));
  if (entries.size === 0) throw fileError(source, 'the header has no [Channel Infos]. It may be cut short.');
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  const missing = numbers.filter((number) => !entries.has(`ch${number}`));
  const warnings: string[] = [];
  if (missing.length > 0)
    warnings.push(`The header does not describe channel ${someOf(missing.map(String))}.`);
  if (entries.has(`ch${count + 1}`)) {
    warnings.push(`The header describes more channels than its NumberOfChannels, ${count}, which is used.`);
  }
  const coordinates = new Map(sections.get('coordinates'));
  const places = inMillimetres(
    numbers.map((number) =>
      fromBrainVisionAngles(splitFields(coordinates.get(`ch${number}`) ?? '').map(parseDecimal)),
    ),
  );
  return {
    name: source.name,
    // A V-Amp stores its digital inputs in one more column, which its header does not count.
    columns: count + Number(/\.ahdr$/i.test(source.name)),
    dataFile: setting(sections, 'commoninfos', 'DataFile'),
    markerFile: setting(sections, 'commoninfos', 'MarkerFile'),
    rateHz,
    vectorised:
      choice(source, sections, 'commoninfos', 'DataOrientation', ['MULTIPLEXED', 'VECTORIZED']) ===
      'VECTORIZED',
    layout,
    declaredSamples: parseDecimal(setting(sections, 'commoninfos', 'DataPoints') ?? ''),
    // An undescribed channel gets a resolution of 0, which marks it as having no scale.
    signals: numbers.map((number, index) => ({
      ...signalOf(entries.get(`ch${number}`) ?? ',,0', number, rateHz, layout.type),
      positionMm: places[index],
    })),
    simulated: setting(sections, 'comment', 'Source') === SIMULATED_MARK,
    warnings,
  };
}
