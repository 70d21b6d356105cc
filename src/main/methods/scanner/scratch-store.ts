import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import type { SampleStore } from '../../../core/scanner/working-copy.ts';
import { explainFileError } from '../../frame/files/file-errors.ts';
import { temporaryBeside } from '../../frame/files/temporaries.ts';

const BYTES = Float32Array.BYTES_PER_ELEMENT;

/**
 * Room on the disk that the output is going to. The file loses its name as soon as it is open, so not even a
 * killed process leaves it behind.
 */
export function scratchStoreBeside(outputPath: string): SampleStore & { close(): void } {
  const explained = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw explainFileError(error, 'write', outputPath);
    }
  };
  const descriptor = explained(() => {
    using temporary = temporaryBeside(outputPath);
    return openSync(temporary.path, 'wx+', 0o600);
  });
  return {
    read(position, count) {
      const values = new Float32Array(count);
      explained(() => readSync(descriptor, values, 0, values.byteLength, position * BYTES));
      return values;
    },
    write(position, values) {
      // A filling disk takes part of a write without complaint, and refuses only the next.
      for (let done = 0; done < values.byteLength;) {
        done += explained(() =>
          writeSync(descriptor, values, done, values.byteLength - done, position * BYTES + done),
        );
      }
    },
    close: () => closeSync(descriptor),
  };
}
