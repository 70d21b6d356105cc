import edfdecoder from 'edfdecoder';
import type { Recording } from '../../../core/eeg/recording.ts';
import { readBytes } from '../../../core/formats/bytes.ts';
import { readEdfHeader } from '../../../core/formats/edf/header.ts';
import type { EdfEncoding } from '../../../core/formats/edf/writer.ts';
import { microvoltsPer } from '../../../core/formats/units.ts';
import { withFile } from './file-source.ts';

/** Where the header gives the number of records. */
const RECORDS_POSITION = 236;
/** edfdecoder works in single precision, and so does a recording. */
const RELATIVE_ERROR = 3e-7;

/** The header and first record as a file of their own, since edfdecoder loads all that a header declares. */
function firstRecord(path: string, records: number): ArrayBuffer {
  return withFile(path, (source) => {
    const faults: string[] = [];
    const header = readEdfHeader(source, faults);
    if (header.records !== records || faults.length > 0)
      throw new Error(`The export is not whole. ${faults.join(' ')}`);
    const bytes = readBytes(source, 0, header.dataStart + header.recordBytes);
    bytes.set(new TextEncoder().encode('1       '), RECORDS_POSITION);
    return bytes.buffer;
  });
}

/** Has a reader that is not ours confirm that a written file starts with the recording's values. */
export function checkEdf(path: string, recording: Recording, encoding: EdfEncoding): void {
  const decoder = new edfdecoder.EdfDecoder();
  decoder.setInput(firstRecord(path, encoding.records));
  decoder.decode();
  const edf = decoder.getOutput();
  if (edf?.getNumberOfSignals() !== recording.channels.length + 1)
    throw new Error('The export could not be read back.');

  for (const [rateHz, indices] of Map.groupBy(
    recording.channels.keys(),
    (index) => recording.channels[index].rateHz,
  )) {
    const start = Math.round(encoding.originSeconds * rateHz);
    const count = Math.max(
      1,
      Math.min(encoding.samples[indices[0]], Math.round(encoding.endSeconds * rateHz) - start),
    );
    recording.read(indices, start, count).forEach((expected, slot) => {
      const index = indices[slot];
      const { label, unit } = recording.channels[index];
      const factor = unit === 'uV' ? microvoltsPer(edf.getSignalPhysicalUnit(index))! : 1;
      const found = edf.getPhysicalSignal(index, 0);
      const agrees = (value: number, i: number): boolean =>
        Number.isNaN(value) ||
        Math.abs(found[i] * factor - value) <= encoding.scales[index].step + RELATIVE_ERROR * Math.abs(value);
      if (!expected.every(agrees) || Math.abs(edf.getSignalSamplingFrequency(index) / rateHz - 1) > 1e-5) {
        throw new Error(
          `The export of ${label} did not read back with the same values, so no file was written.`,
        );
      }
    });
  }
}
