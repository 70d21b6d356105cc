import { type Command, InvalidArgumentError, Option } from 'commander';
import type { JobContext } from '../../../core/analysis.ts';

export interface CommandOutput {
  /** Printed with `--json`. Typed arrays become plain ones. */
  json: object;
  /** The readable summary. */
  text: string;
}

/** One subcommand. It is the default export of `commands/<name>.ts`; `--json`, `--threads` and `--seed` are added. */
export interface CommandDefinition<Options> {
  summary: string;
  /** Declares the arguments and flags. */
  configure(command: Command): void;
  /** `args` holds the arguments in order, a variadic one flattened. */
  run(args: string[], options: Options, context: JobContext): Promise<CommandOutput> | CommandOutput;
}

export function defineCommand<Options>(definition: CommandDefinition<Options>): CommandDefinition<Options> {
  return definition;
}

/** A flag that takes a number within limits. */
export function numberOption(
  flags: string,
  description: string,
  { min = -Infinity, max = Infinity, whole = false } = {},
): Option {
  return new Option(flags, description).argParser((text) => {
    const value = text.trim() === '' ? NaN : Number(text.replace(',', '.'));
    if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value)))
      return value;
    const range = `${min > -Infinity ? ` from ${min}` : ''}${max < Infinity ? ` up to ${max}` : ''}`;
    throw new InvalidArgumentError(`Give a ${whole ? 'whole ' : ''}number${range}.`);
  });
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

/** Rows of cells as aligned columns, for a readable summary. A file's text cannot send control codes to the terminal. */
export function textTable(cells: readonly (readonly (string | number)[])[]): string {
  const rows = cells.map((row) => row.map((cell) => String(cell).replaceAll(/\p{Cc}+/gu, ' ')));
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
