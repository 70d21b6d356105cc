/** Samples stored as one matrix of numbers, as most formats keep them. */
import type { ByteSource } from './bytes.ts';
import { decimateFrames } from './decimated-frames.ts';
import { CHUNK_BYTES, decodeFrames, decodeRun, loadChunk, SAMPLE_BYTES, type SampleType } from './samples.ts';
import type { StoredRecording } from './stored.ts';

export interface SampleMatrix {
  /** The numbers stored for each instant. */
  columns: number;
  /** One channel after another, as against one instant after another. */
  vectorised?: boolean;
  /** NaN when the header does not say. */
  declaredSamples?: number;
}

export interface BinaryLayout {
  type: SampleType;
  bigEndian: boolean;
  dataStart: number;
  trailerBytes: number;
}

export interface SampleData extends Pick<StoredRecording, 'decode' | 'decimate'> {
  /** In each channel. */
  samples: number;
}

export function binaryData(
  source: ByteSource,
  { columns, vectorised, declaredSamples = NaN }: SampleMatrix,
  { type, bigEndian, dataStart, trailerBytes }: BinaryLayout,
  warnings: string[],
): SampleData {
  const size = SAMPLE_BYTES[type];
  const frameBytes = size * columns;
  const dataBytes = Math.max(0, source.size - dataStart - trailerBytes);
  const present = Math.floor(dataBytes / frameBytes);
  const ragged = present * frameBytes < dataBytes;
  if (ragged) warnings.push(`${source.name} ends part of the way through a sample, so it may be truncated.`);

  if (vectorised) {
    // In a file that was cut, the channels still start where the declared length puts them.
    const declaredFits =
      Number.isInteger(declaredSamples) && declaredSamples * (frameBytes - size) < dataBytes;
    const pitch = ragged && declaredFits && declaredSamples > 0 ? declaredSamples : present;
    if (pitch !== declaredSamples && (ragged || declaredSamples > 0)) {
      warnings.push(
        'The channels are stored one after another and their length is in doubt, so all but the first may be shifted in time.',
      );
    }
    return {
      samples: Math.min(pitch, Math.floor(dataBytes / size) - pitch * (columns - 1)),
      decode(targets, first, count, at) {
        for (const target of targets) {
          decodeRun(
            source,
            dataStart + (target.signal * pitch + first) * size,
            type,
            count,
            target,
            at,
            bigEndian,
          );
        }
      },
    };
  }

  const batch = Math.floor(CHUNK_BYTES / frameBytes);
  return {
    samples: present,
    decode(targets, first, count, at) {
      for (let done = 0; done < count; done += batch) {
        const frames = Math.min(batch, count - done);
        loadChunk(source, dataStart + (first + done) * frameBytes, type, frames * columns, bigEndian);
        decodeFrames(type, columns, frames, targets, at + done);
      }
    },
    ...(type === 'int16' &&
      !bigEndian && {
        decimate: (targets, decimation) =>
          decimateFrames({ source, dataStart, columns }, targets, decimation),
      }),
  };
}
