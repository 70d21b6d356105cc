import { type ComponentProps, type ReactElement, type ReactNode, useId, useRef, useState } from 'react';
import { formatNumber } from '../../shared/format.ts';

interface Labelled {
  label: string;
  /** Where the label shows: above (the default), to the left, or to screen readers only. */
  layout?: 'stacked' | 'inline' | 'bare';
  hint?: string;
  disabled?: boolean;
}

export type Choice<T> = { value: T; label: string };

function Field({
  label,
  layout = 'stacked',
  hint,
  children,
}: Labelled & { children: (id: string) => ReactNode }): ReactElement {
  const id = useId();
  return (
    <div className={`field ${layout}`}>
      <label htmlFor={id} className={layout === 'bare' ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      {children(id)}
      {hint && <span className="hint">{hint}</span>}
    </div>
  );
}

type Value<T> = { value: T; onChange(value: T): void };

export function Select<T>({
  value,
  choices,
  onChange,
  ...field
}: Labelled & Value<T> & { choices: readonly Choice<T>[] }): ReactElement {
  const byPointer = useRef(false);
  return (
    <Field {...field}>
      {(id) => (
        <select
          id={id}
          disabled={field.disabled}
          value={choices.findIndex((choice) => choice.value === value)}
          onPointerDown={() => (byPointer.current = true)}
          onBlur={() => (byPointer.current = false)}
          onChange={({ currentTarget }) => {
            onChange(choices[Number(currentTarget.value)].value);
            // The arrow keys should turn pages again, not step through this list.
            if (byPointer.current && !currentTarget.closest('.dialog')) currentTarget.blur();
          }}
        >
          {choices.map((choice, index) => (
            <option key={index} value={index}>
              {choice.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

type InputProps = Omit<ComponentProps<'input'>, 'value' | 'onChange'>;

export function TextField({
  value,
  onChange,
  label,
  layout,
  hint,
  ...input
}: Labelled & Value<string> & InputProps): ReactElement {
  return (
    <Field label={label} layout={layout} hint={hint}>
      {(id) => (
        <input
          id={id}
          type="text"
          autoComplete="off"
          value={value}
          onChange={(event) => onChange(event.target.value)}
          {...input}
        />
      )}
    </Field>
  );
}

export function TextArea({
  value,
  onChange,
  rows = 4,
  placeholder,
  ...field
}: Labelled & Value<string> & { rows?: number; placeholder?: string }): ReactElement {
  return (
    <Field {...field}>
      {(id) => (
        <textarea
          id={id}
          rows={rows}
          placeholder={placeholder}
          disabled={field.disabled}
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

/**
 * Passes on only numbers within its limits. While it holds anything else, the value is what it was before the typing,
 * and its form will not submit.
 */
export function NumberField({
  value,
  onChange,
  min = -Infinity,
  max = Infinity,
  ...field
}: Labelled & Value<number> & { min?: number; max?: number }): ReactElement {
  const [typing, setTyping] = useState<{ text: string; before: number }>();
  const parse = (text: string): number | undefined => {
    const number = Number(text.replace(',', '.').replace('−', '-'));
    return text.trim() !== '' && Number.isFinite(number) && number >= min && number <= max
      ? number
      : undefined;
  };
  const isInvalid = typing !== undefined && parse(typing.text) === undefined;
  const limits = `${min > -Infinity ? ` from ${formatNumber(min, 3)}` : ''}${max < Infinity ? ` up to ${formatNumber(max, 3)}` : ''}`;
  return (
    <TextField
      {...field}
      className="number"
      inputMode="decimal"
      value={typing?.text ?? String(value)}
      aria-invalid={isInvalid}
      ref={(input) => input?.setCustomValidity(isInvalid ? `Give a number${limits}.` : '')}
      onBlur={() => isInvalid || setTyping(undefined)}
      onChange={(text) => {
        const before = typing?.before ?? value;
        setTyping({ text, before });
        const number = parse(text) ?? before;
        if (number !== value) onChange(number);
      }}
    />
  );
}

export function Checkbox({
  label,
  layout,
  hint,
  value,
  onChange,
  disabled,
}: Labelled & Value<boolean>): ReactElement {
  return (
    <label className="checkbox" title={hint}>
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span className={layout === 'bare' ? 'visually-hidden' : undefined}>{label}</span>
    </label>
  );
}

interface SliderProps extends Labelled, Value<number> {
  min: number;
  max: number;
  step: number;
  /** The value in words, with its unit. */
  text: string;
  /** Called when the pointer or key is let go. */
  onCommit?(value: number): void;
}

export function Slider({
  value,
  onChange,
  onCommit,
  min,
  max,
  step,
  text,
  ...field
}: SliderProps): ReactElement {
  return (
    <Field {...field}>
      {(id) => (
        <div className="slider">
          <input
            id={id}
            type="range"
            {...{ min, max, step, value }}
            disabled={field.disabled}
            aria-valuetext={text}
            onChange={(event) => onChange(event.target.valueAsNumber)}
            onPointerUp={({ currentTarget }) => {
              onCommit?.(currentTarget.valueAsNumber);
              currentTarget.blur();
            }}
            onKeyUp={({ key, currentTarget }) =>
              /^(Arrow|Home|End|Page)/.test(key) && onCommit?.(currentTarget.valueAsNumber)
            }
          />
          <span aria-hidden>{text}</span>
        </div>
      )}
    </Field>
  );
}

/** A short row of exclusive choices, also used as a workspace's tabs. */
export function Segmented<T>({
  label,
  value,
  choices,
  onChange,
}: { label: string; choices: readonly Choice<T>[] } & Value<T>): ReactElement {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choices.map((choice) => (
        <button
          key={choice.label}
          type="button"
          aria-pressed={choice.value === value}
          onClick={() => onChange(choice.value)}
        >
          {choice.label}
        </button>
      ))}
    </div>
  );
}
