/** The waveform blocks of a Nihon Kohden .EEG file. Each start of the recorder begins one. */
import { type ByteSource, fileError, latin1At, viewAt } from '../bytes.ts';
import { isoDate, isoTime } from '../local-time.ts';
import { quoted } from '../text.ts';

export interface WaveformBlock {
  dataStart: number;
  /** The amplifier's inputs, by the numbers that the .21E file names. */
  inputs: number[];
  rateHz: number;
  samples: number;
  startTime: string | null;
}

const CHECKED = /^(EEG-1100[ABC]|EEG-2100 |QI-403A {2}|DAE-2100D) V0[12]/;
const SIGNATURE_BYTES = 16;

/** Every file of a set has a table of blocks here: a count, then entries that start with an address. */
const TABLE_START = 0x91;
const ENTRY_BYTES = 20;
/** Within a control block, its own table of waveform blocks. */
const INNER_TABLE = 0x11;
const FIELD = { time: 0x14, rate: 0x1a, tenths: 0x1c, inputCount: 0x26, inputs: 0x27 };
const INPUT_BYTES = 10;
const RATE_BITS = 0x3fff;
const LAST_YEAR_OF_2000S = 84;

/** `skip` entries further on, the .LOG file has a second table of the same length. */
export function blockAddresses(source: ByteSource, table = TABLE_START, skip = 0): number[] {
  const count = viewAt(source, table, 1).getUint8(0);
  const entries = viewAt(source, table + 1 + skip * ENTRY_BYTES, count * ENTRY_BYTES);
  return Array.from({ length: count }, (_, index) => entries.getUint32(index * ENTRY_BYTES, true));
}

/** From `yymmddhhmmss`. */
export function clockTime(digits: string): string | null {
  if (!/^\d{12}$/.test(digits)) return null;
  const [year, month, day, hours, minutes, seconds] = digits.match(/../g)!.map(Number);
  return isoTime(
    isoDate(year + (year > LAST_YEAR_OF_2000S ? 1900 : 2000), month, day),
    hours,
    minutes,
    seconds,
  );
}

function readBlock(source: ByteSource, address: number): WaveformBlock {
  const head = viewAt(source, address, FIELD.inputs);
  const count = head.getUint8(FIELD.inputCount);
  const rateHz = head.getUint16(FIELD.rate, true) & RATE_BITS;
  if (head.getUint8(0) !== 1 || count === 0 || rateHz === 0)
    throw fileError(source, `the header is damaged. There is no waveform block at byte ${address}.`);
  const list = viewAt(source, address + FIELD.inputs, count * INPUT_BYTES);
  // Binary-coded decimals read as their own hexadecimal digits.
  const digits = Array.from({ length: 6 }, (_, at) =>
    head
      .getUint8(FIELD.time + at)
      .toString(16)
      .padStart(2, '0'),
  );
  return {
    dataStart: address + FIELD.inputs + count * INPUT_BYTES,
    inputs: Array.from({ length: count }, (_, index) => list.getUint8(index * INPUT_BYTES)),
    rateHz,
    samples: Math.floor((head.getUint32(FIELD.tenths, true) * rateHz) / 10),
    startTime: clockTime(digits.join('')),
  };
}

/** After its inputs, each instant has one more 16-bit word, for the mark buttons. */
export function frameWords({ inputs }: WaveformBlock): number {
  return inputs.length + 1;
}

/** The blocks, cut to what the file holds. */
export function readBlocks(source: ByteSource, warnings: string[]): WaveformBlock[] {
  const signature = latin1At(source, 0, SIGNATURE_BYTES);
  if (!CHECKED.test(signature)) {
    throw fileError(
      source,
      `this is a Nihon Kohden recording of the kind ${quoted(signature)}, which Interictal does not read. Export it as EDF+ from the Nihon Kohden review program.`,
    );
  }
  const addresses = blockAddresses(source).flatMap((control) =>
    blockAddresses(source, control + INNER_TABLE),
  );
  const present = [...new Set(addresses)].filter(
    (address, index) => index === 0 || address + FIELD.inputs <= source.size,
  );
  const declared = present.filter(Boolean).map((address) => readBlock(source, address));
  if (declared.length === 0) throw fileError(source, 'the file holds no waveform block.');
  const blocks = declared.map((block) => {
    const held = Math.floor((source.size - block.dataStart) / (2 * frameWords(block)));
    return { ...block, samples: Math.min(block.samples, held) };
  });
  if (
    present.length < new Set(addresses).size ||
    blocks.some(({ samples }, index) => samples < declared[index].samples)
  )
    warnings.push('The file is truncated: it holds fewer samples than its header declares.');
  if (blocks.some(({ rateHz }) => rateHz !== blocks[0].rateHz)) {
    throw fileError(
      source,
      'the sampling rate changes within this Nihon Kohden recording. Export each part as EDF+ from the Nihon Kohden review program.',
    );
  }
  return blocks;
}
