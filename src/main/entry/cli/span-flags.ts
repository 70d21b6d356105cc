import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Span } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { numberOption } from './command.ts';

export interface SpanFlags {
  from?: number;
  to?: number;
}

export function addSpanFlags(command: Command): Command {
  return command
    .addOption(numberOption('--from <s>', 'start, in seconds from the first sample', { min: 0 }))
    .addOption(numberOption('--to <s>', 'end, in seconds from the first sample', { min: 0 }));
}

/** Undefined when neither flag is given. An end past the recording's is taken as the recording's. */
export function spanFromFlags(
  path: string,
  { from, to }: SpanFlags,
  durationSeconds: number,
): Span | undefined {
  if (from === undefined && to === undefined) return undefined;
  const onset = from ?? 0;
  if (onset >= durationSeconds) {
    throw new InputError(
      `${basename(path)}: --from is ${onset} s, but the recording ends at ${durationSeconds} s.`,
    );
  }
  if (to !== undefined && to <= onset)
    throw new InputError(`${basename(path)}: --to (${to} s) must come after --from (${onset} s).`);
  return { onset, duration: Math.min(to ?? Infinity, durationSeconds) - onset };
}
