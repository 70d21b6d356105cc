import type { Command } from 'commander';
import type { z } from 'zod';
import {
  describeParameters,
  type ParameterField,
  parseParameters,
  valueFromText,
} from '../../../shared/parameters.ts';

function flagOf({ key }: ParameterField): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const PLACEHOLDERS: Record<string, string> = { integer: 'n', number: 'number' };

/** In the manner of the hand-written flags' help. */
function helpOf({ title, unit, description, type, choices, defaultValue }: ParameterField): string {
  const name = title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  if (type === 'boolean' && defaultValue)
    return `turn off "${title}"${description ? `. ${description}` : ''}`;
  const notes = [
    choices && `choices: ${choices.join(', ')}`,
    type !== 'boolean' && String(defaultValue ?? '') && `default: ${String(defaultValue)}`,
  ].filter(Boolean);
  const text = `${name}${unit ? `, in ${unit}` : ''}${description ? `. ${description.replace(/\.$/, '')}` : ''}`;
  return notes.length > 0 ? `${text} (${notes.join('; ')})` : text;
}

/** One flag for each parameter. A switch that is on by default gets `--no-…`. */
export function addParameterFlags(command: Command, schema: z.ZodObject): void {
  for (const field of describeParameters(schema)) {
    const { type, choices, defaultValue } = field;
    if (type === 'boolean')
      command.option(flagOf(field).replace('--', defaultValue ? '--no-' : '--'), helpOf(field));
    else {
      const placeholder = choices ? 'choice' : (PLACEHOLDERS[type] ?? 'text');
      command.option(`${flagOf(field)} <${placeholder}>`, helpOf(field), (text) =>
        valueFromText(field, text),
      );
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

/** The flags of a schema that were given something other than their default. */
export function flagsSet(schema: z.ZodObject, options: object): string[] {
  const given = new Map(Object.entries(options));
  return describeParameters(schema)
    .filter(({ key, defaultValue }) => given.get(key) !== undefined && given.get(key) !== defaultValue)
    .map(flagOf);
}
