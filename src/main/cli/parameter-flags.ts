import { type Command, Option } from 'commander';
import type { z } from 'zod';
import {
  describeParameters,
  type ParameterField,
  parseParameters,
  valueFromText,
} from '../../shared/parameters.ts';

function flagOf({ key }: ParameterField): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** One flag for each parameter. A switch that is on by default gets `--no-…`. */
export function addParameterFlags(command: Command, schema: z.ZodObject): void {
  for (const field of describeParameters(schema)) {
    const { title, unit, description, type, choices, defaultValue } = field;
    const help = `${title}${unit ? ` (${unit})` : ''}${description ? `. ${description}` : ''}`;
    if (type === 'boolean') {
      if (defaultValue) command.option(flagOf(field).replace('--', '--no-'), `Turn off: ${help}`);
      else command.option(flagOf(field), help);
    } else {
      const suffix = defaultValue === undefined ? '' : ` [default: ${String(defaultValue)}]`;
      const option = new Option(`${flagOf(field)} <${choices?.join('|') ?? type}>`, help + suffix);
      command.addOption(option.argParser((text) => valueFromText(field, text)));
    }
  }
}

export function parametersFromFlags<Schema extends z.ZodObject>(
  schema: Schema,
  options: object,
): z.output<Schema> {
  const given = Object.entries(options).filter(([key]) => key in schema.shape);
  return parseParameters(schema, Object.fromEntries(given), flagOf);
}
