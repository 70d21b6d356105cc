import { type ReactElement, useMemo, useState } from 'react';
import { z } from 'zod';
import { messageOf } from '../../core/errors.ts';
import {
  describeParameters,
  type ParameterField,
  parseParameters,
  valueFromText,
} from '../../shared/parameters.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Select, TextField } from '../ui/fields.tsx';

interface ParameterFormProps<Values> {
  schema: z.ZodObject;
  /** Only what differs from the defaults. */
  values: Values;
  onChange(values: Values): void;
  /** Parameters that the workspace sets by its own controls. */
  omit?: readonly string[];
}

/** The settings form of any analysis, made from its schema. */
export function ParameterForm<Values extends Record<string, unknown>>({
  schema,
  values,
  onChange,
  omit = [],
}: ParameterFormProps<Values>): ReactElement {
  const fields = useMemo(() => describeParameters(schema), [schema]).filter(({ key }) => !omit.includes(key));
  const keeping = (keep: (key: string) => boolean): Values =>
    Object.fromEntries(Object.entries(values).filter(([key]) => keep(key))) as Values;
  return (
    <div className="parameter-form">
      {fields.map((field) => (
        <ParameterControl
          key={field.key}
          field={field}
          value={values[field.key] ?? field.defaultValue}
          problem={problemWith(schema, field.key, values[field.key])}
          onChange={(value) =>
            onChange(
              value === undefined ? keeping((key) => key !== field.key) : { ...values, [field.key]: value },
            )
          }
        />
      ))}
      <div>
        <Button
          disabled={!fields.some(({ key }) => key in values)}
          onClick={() => onChange(keeping((key) => omit.includes(key)))}
        >
          Restore defaults
        </Button>
      </div>
    </div>
  );
}

/** The refusal that a run would give, to show beside the field. */
function problemWith(schema: z.ZodObject, key: string, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  try {
    parseParameters(z.object({ [key]: schema.shape[key] }), { [key]: value }, () => 'This');
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function ParameterControl(props: {
  field: ParameterField;
  value: unknown;
  problem: string | undefined;
  onChange(value: unknown): void;
}): ReactElement {
  const { field, value, onChange } = props;
  const [typed, setTyped] = useState<string | null>(null);
  const labelled = {
    label: field.unit ? `${field.title} (${field.unit})` : field.title,
    hint: props.problem ?? field.description,
  };
  if (field.type === 'boolean') {
    return (
      <div className="field stacked">
        <Checkbox label={labelled.label} value={value === true} onChange={onChange} />
        {labelled.hint && <span className="hint">{labelled.hint}</span>}
      </div>
    );
  }
  if (field.choices) {
    const choices = field.choices.map((choice) => ({
      value: choice as unknown,
      label: field.choiceTitles?.[choice] ?? String(choice).replace(/(?<=[a-z])-(?=[a-z])/g, ' '),
    }));
    if (field.defaultValue === undefined) choices.unshift({ value: undefined, label: 'automatic' });
    return <Select {...labelled} value={value} choices={choices} onChange={onChange} />;
  }
  return (
    <TextField
      {...labelled}
      value={typed ?? String(value ?? '')}
      placeholder={String(field.defaultValue ?? 'automatic')}
      aria-invalid={props.problem !== undefined}
      onBlur={() => setTyped(null)}
      onChange={(text) => {
        setTyped(text);
        onChange(text.trim() === '' ? undefined : valueFromText(field, text));
      }}
    />
  );
}
