import { z } from 'zod';
import { InputError } from '../core/errors.ts';

/** One parameter of an analysis, as the flags, the settings form and the report describe it. */
export interface ParameterField {
  key: string;
  title: string;
  type: 'number' | 'integer' | 'boolean' | 'string' | 'list';
  unit?: string;
  description?: string;
  choices?: (string | number)[];
  /** What the window calls those choices whose own names are not plain words. */
  choiceTitles?: Record<string, string>;
  minimum?: number;
  maximum?: number;
  defaultValue?: unknown;
}

export function describeParameters(schema: z.ZodObject): ParameterField[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>).map(([key, property]) => {
    const type = (['number', 'integer', 'boolean', 'array'] as const).find((name) => name === property.type);
    const bounded = (limit: unknown): number | undefined =>
      typeof limit === 'number' && Math.abs(limit) < Number.MAX_SAFE_INTEGER ? limit : undefined;
    return {
      key,
      title: property.title ?? key,
      type: type === 'array' ? 'list' : (type ?? 'string'),
      unit: property.unit as string | undefined,
      description: property.description,
      choices: property.enum as ParameterField['choices'],
      choiceTitles: property.choiceTitles as ParameterField['choiceTitles'],
      minimum: bounded(property.minimum ?? property.exclusiveMinimum),
      maximum: bounded(property.maximum ?? property.exclusiveMaximum),
      defaultValue: property.default,
    };
  });
}

/** Turns typed text into a field's value. A decimal comma is accepted; text that is no number stays text. */
export function valueFromText(field: ParameterField, text: string): unknown {
  if (field.type === 'list') return text.split(/[\s,;]+/).filter(Boolean);
  if (field.type !== 'number' && field.type !== 'integer')
    return field.choices?.find((choice) => String(choice).toLowerCase() === text.toLowerCase()) ?? text;
  const value = Number(text.replace(',', '.'));
  return text.trim() !== '' && Number.isFinite(value) ? value : text;
}

/** Fills in defaults, or says which value was refused and what is allowed. */
export function parseParameters<Schema extends z.ZodObject>(
  schema: Schema,
  values: Record<string, unknown>,
  nameOf: (field: ParameterField) => string = (field) => field.title,
): z.output<Schema> {
  const parsed = schema.safeParse(values);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = describeParameters(schema).find(({ key }) => key === issue.path[0]);
  if (!field) throw new InputError(issue.message);
  throw new InputError(`${nameOf(field)} cannot be ${String(values[field.key])}: ${allowed(field, issue)}.`);
}

function allowed({ choices, type, minimum, maximum, unit }: ParameterField, issue: z.core.$ZodIssue): string {
  if (choices) return `choose one of ${choices.join(', ')}`;
  if (issue.code === 'custom' || (type !== 'number' && type !== 'integer')) return issue.message;
  const above = issue.code === 'too_small' && !issue.inclusive ? 'above' : 'from';
  const range = [
    minimum === undefined ? '' : ` ${above} ${minimum}`,
    maximum === undefined ? '' : ` up to ${maximum}`,
  ];
  return `give a ${type === 'integer' ? 'whole ' : ''}number${range.join('')}${unit ? ` (${unit})` : ''}`;
}
