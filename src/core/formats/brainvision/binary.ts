import type { ByteSource } from '../bytes.ts';
import { CHUNK_BYTES, decodeChunk, decodeRun, loadChunk, SAMPLE_BYTES } from '../samples.ts';
import type { StoredRecording } from '../stored.ts';
import type { BinaryLayout, BrainVisionHeader } from './header.ts';

export interface SampleData extends Pick<StoredRecording, 'decode'> {
  /** In each channel. */
  samples: number;
}

export function binaryData(
  source: ByteSource,
  { signals, vectorised, declaredSamples }: BrainVisionHeader,
  { type, bigEndian, dataStart, trailerBytes }: BinaryLayout,
  warnings: string[],
): SampleData {
  const size = SAMPLE_BYTES[type];
  const frameBytes = size * signals.length;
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
      samples: Math.min(pitch, Math.floor(dataBytes / size) - pitch * (signals.length - 1)),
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
        loadChunk(source, dataStart + (first + done) * frameBytes, type, frames * signals.length, bigEndian);
        for (const target of targets) {
          decodeChunk(
            type,
            { start: target.signal, length: frames, stride: signals.length },
            frames,
            target,
            at + done,
          );
        }
      }
    },
  };
}
