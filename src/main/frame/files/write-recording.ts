import { join, parse } from 'node:path';
import type { Recording } from '../../../core/eeg/recording.ts';
import {
  type BrainVisionOptions,
  dataBlocks,
  headerText,
  markerText,
} from '../../../core/formats/brainvision/writer.ts';
import { type EdfOptions, encodeEdf } from '../../../core/formats/edf/writer.ts';
import { someOf } from '../../../core/formats/text.ts';
import { writeAllAtomically } from './atomic.ts';
import { checkEdf } from './check-edf.ts';

/** Clinical amplifiers resolve this much or better. */
const COARSE_STEP_UV = 0.5;
const PADDING_WARNING = "s of padding, marked by annotations, fills the file's data records.";

export function isPaddingWarning(warning: string): boolean {
  return warning.endsWith(PADDING_WARNING);
}

/** Writes EDF+ and returns what the user should know about it. The recording is read twice. */
export function writeEdf(
  path: string,
  recording: Recording,
  options: EdfOptions = {},
): { warnings: string[] } {
  const encoding = encodeEdf(recording, options);
  writeAllAtomically([
    { path, content: encoding.blocks, check: (written) => checkEdf(written, recording, encoding) },
  ]);

  const warnings: string[] = [];
  const coarse = encoding.scales
    .map((scale, index) => ({ ...scale, ...recording.channels[index] }))
    .filter(({ lossless, unit, step }) => !lossless && unit === 'uV' && step > COARSE_STEP_UV);
  if (coarse.length > 0) {
    const stepUv = Math.max(...coarse.map(({ step }) => step)).toPrecision(2);
    warnings.push(
      `EDF has 16 bits, so the wide range of ${someOf(coarse.map(({ label }) => label))} is stored in steps of up to ${Number(stepUv)} µV.`,
    );
  }
  if (encoding.hasGaps) {
    warnings.push(
      'The file keeps its gaps, as EDF+D. EDFbrowser will not show it and MNE closes the gaps; for them, export with the gaps filled.',
    );
  }
  if (encoding.paddedSeconds > 0) {
    warnings.push(`${Number(encoding.paddedSeconds.toFixed(3))} ${PADDING_WARNING}`);
  }
  return { warnings };
}

/** Writes a `.vhdr` header and, beside it, its `.eeg` and `.vmrk` files. */
export function writeBrainVision(
  headerPath: string,
  recording: Recording,
  options: BrainVisionOptions = {},
): void {
  const { dir, name } = parse(headerPath);
  const { channels } = recording;
  const context = {
    rateHz: channels[0].rateHz,
    channels,
    startTime: options.startTime,
    dataFile: `${name}.eeg`,
  };
  writeAllAtomically([
    { path: join(dir, context.dataFile), content: dataBlocks(recording, options) },
    { path: join(dir, `${name}.vmrk`), content: markerText(options.events ?? [], context) },
    { path: headerPath, content: headerText(name, channels, options) },
  ]);
}
