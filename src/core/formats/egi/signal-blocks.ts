/** A signal file of an .mff: blocks of 32-bit floats, channel after channel, each with a header or with the last one's. */
import { type ByteSource, fileError, viewAt } from '../bytes.ts';
import { CHUNK_BYTES, decodeChunk, decodeRun, loadChunk } from '../samples.ts';
import { checkLimit, type StoredRecording } from '../stored.ts';
import { acrossPieces } from '../stretches.ts';

/** `blocks` blocks of one size, `stride` bytes apart, with `samples` in all. */
export interface BlockRun {
  dataStart: number;
  stride: number;
  blocks: number;
  blockSamples: number;
  samples: number;
}

interface BlockShape {
  channels: number;
  rateHz: number;
  samples: number;
}

interface Block extends BlockShape {
  start: number;
  dataStart: number;
  end: number;
}

export interface EpochBlocks {
  blocks: number;
  seconds: number;
}

const FLOAT_BYTES = 4;
const FLAG_BYTES = 4;
const FIXED_HEADER_BYTES = 16;

/** Null where no whole block starts. */
function blockAt(source: ByteSource, start: number, before?: BlockShape): Block | null {
  if (start + FLAG_BYTES * 2 > source.size) return null;
  const whole = (shape: BlockShape, headerBytes: number): Block | null => {
    const end = start + headerBytes + shape.samples * shape.channels * FLOAT_BYTES;
    return end <= source.size ? { ...shape, start, dataStart: start + headerBytes, end } : null;
  };
  const head = viewAt(source, start, Math.min(FIXED_HEADER_BYTES, source.size - start));
  if (head.getUint32(0, true) === 0) return before ? whole(before, FLAG_BYTES) : null;
  if (head.getUint32(0, true) !== 1 || head.byteLength < FIXED_HEADER_BYTES) return null;
  const [headerBytes, dataBytes, channels] = [4, 8, 12].map((at) => head.getUint32(at, true));
  const samples = dataBytes / FLOAT_BYTES / channels;
  if (channels === 0 || headerBytes < FIXED_HEADER_BYTES + 8 * channels || start + headerBytes > source.size)
    return null;
  if (before)
    return channels === before.channels && Number.isInteger(samples)
      ? whole({ ...before, samples }, headerBytes)
      : null;

  // An offset for each channel, then for each its bits in one byte and its rate in three.
  checkLimit(source, 'channels', channels);
  const table = viewAt(source, start + FIXED_HEADER_BYTES, 8 * channels);
  const word = (index: number): number => table.getUint32(4 * index, true);
  const isPlain = (_: unknown, channel: number): boolean =>
    word(channel) === channel * samples * FLOAT_BYTES && word(channels + channel) === word(channels);
  if (
    (word(channels) & 0xff) !== 32 ||
    word(channels) >>> 8 === 0 ||
    !Number.isInteger(samples) ||
    !Array.from({ length: channels }).every(isPlain)
  ) {
    throw fileError(
      source,
      'its channels are not 32-bit values at one rate, the only kind of .mff that Interictal reads. Export it as EDF+ from Net Station.',
    );
  }
  return whole({ channels, rateHz: word(channels) >>> 8, samples }, headerBytes);
}

function runOf({ start, dataStart, end, samples }: Block, blocks = 1): BlockRun {
  return { dataStart, stride: end - start, blocks, blockSamples: samples, samples: blocks * samples };
}

/**
 * Recorders write equal blocks between an epoch's first and last. If the last lies where that puts it, and the samples
 * add up to the epoch's length, a day is indexed in three reads.
 */
function evenEpoch(
  source: ByteSource,
  first: Block,
  { blocks, seconds }: EpochBlocks,
): { runs: BlockRun[]; last: Block } | null {
  const second = blocks > 3 && blocks < Infinity ? blockAt(source, first.end, first) : null;
  const last = second && blockAt(source, second.start + (blocks - 2) * (second.end - second.start), second);
  if (!second || !last) return null;
  const samples = first.samples + (blocks - 2) * second.samples + last.samples;
  const endsWell = last.end === source.size || blockAt(source, last.end, last) !== null;
  return endsWell && Math.abs(samples - seconds * first.rateHz) < 1.5
    ? { runs: [runOf(first), runOf(second, blocks - 2), runOf(last)], last }
    : null;
}

function walkedEpoch(
  source: ByteSource,
  first: Block,
  { blocks }: EpochBlocks,
): { runs: BlockRun[]; last: Block } {
  const runs = [runOf(first)];
  let last = first;
  for (let count = 1; count < blocks; count++) {
    const block = blockAt(source, last.end, last);
    if (!block) break;
    const isAlike = block.samples === last.samples && block.end - block.start === last.end - last.start;
    const run = runs.at(-1)!;
    if (isAlike) Object.assign(run, { blocks: run.blocks + 1, samples: run.samples + block.samples });
    else runs.push(runOf(block));
    last = block;
  }
  return { runs, last };
}

/** The blocks of each epoch, as far as the file goes, and whether they fill it exactly. */
export function indexBlocks(
  source: ByteSource,
  epochsOf: readonly EpochBlocks[],
): { channels: number; rateHz: number; epochs: BlockRun[][]; isWhole: boolean } {
  let block = blockAt(source, 0);
  if (!block)
    throw fileError(
      source,
      'the file is damaged or cut short: it does not start with a whole block of samples.',
    );
  const { channels, rateHz } = block;
  checkLimit(source, 'rateHz', rateHz);
  const epochs: BlockRun[][] = [];
  let end = 0;
  for (const epoch of epochsOf) {
    if (!block) break;
    const { runs, last }: ReturnType<typeof walkedEpoch> =
      evenEpoch(source, block, epoch) ?? walkedEpoch(source, block, epoch);
    epochs.push(runs);
    end = last.end;
    block = blockAt(source, end, last);
  }
  return { channels, rateHz, epochs, isWhole: end === source.size };
}

/** `first` is each run's first stored sample. */
export function blockDecoder(
  source: ByteSource,
  channels: number,
  runs: readonly (BlockRun & { first: number })[],
): StoredRecording['decode'] {
  return (targets, first, count, at) =>
    acrossPieces(runs, first, count, ({ dataStart, stride, blockSamples }, from, total, before) => {
      for (let done = 0; done < total;) {
        const [block, skip] = [Math.floor((from + done) / blockSamples), (from + done) % blockSamples];
        const length = Math.min(total - done, blockSamples - skip);
        const position = dataStart + block * stride;
        const isLoaded =
          targets.length > channels / 8 && channels * blockSamples * FLOAT_BYTES <= CHUNK_BYTES;
        if (isLoaded) loadChunk(source, position, 'float32', channels * blockSamples);
        for (const target of targets) {
          const start = target.signal * blockSamples + skip;
          if (isLoaded) decodeChunk('float32', { start, length }, length, target, at + before + done);
          else
            decodeRun(source, position + start * FLOAT_BYTES, 'float32', length, target, at + before + done);
        }
        done += length;
      }
    });
}
