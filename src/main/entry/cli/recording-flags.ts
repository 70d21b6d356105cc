import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../../core/errors.ts';
import { refuseUncleaned } from '../../../core/scanner/uncleaned.ts';
import { type OpenRecording, openRecording } from '../../frame/files/open-recording.ts';
import { warn } from './command.ts';

export interface RecordingFlags {
  unit?: string;
  invert?: boolean;
}

export function addRecordingFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--unit <unit>', "the voltages' true unit, where the header is wrong").choices([
        'nV',
        'uV',
        'mV',
        'V',
      ]),
    )
    .option('--invert', 'reverse the polarity of the EEG');
}

/** Opens a recording with the corrections that the flags ask for, and prints its warnings. */
export function openWithFlags(path: string, { unit, invert }: RecordingFlags): OpenRecording {
  const recording = openRecording({ path, corrections: { unit, invert } });
  for (const { message, remedy } of recording.warnings) {
    const advice = remedy?.corrections.unit ? ` Pass --unit ${remedy.corrections.unit} to correct it.` : '';
    warn(`${namingFile(path, message)}${advice}`);
  }
  return recording;
}

/** The same for an analysis that gives findings, which scanner EEG must be cleaned for. */
export async function openForFindings(path: string, flags: RecordingFlags): Promise<OpenRecording> {
  const recording = openWithFlags(path, flags);
  const remedy = 'Make a cleaned copy with `interictal clean FILE --out X.edf`, and analyse that.';
  await aboutFile(path, () => refuseUncleaned(recording, recording.annotations(), remedy));
  return recording;
}

/** Whatever `work` finds wrong with its input is said of the file. */
export async function aboutFile<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(namingFile(path, error.message)) : error;
  }
}

export function namingFile(path: string, message: string): string {
  return message.includes(basename(path)) ? message : `${basename(path)}: ${message}`;
}
