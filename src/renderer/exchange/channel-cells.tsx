import { memo, type ReactElement, useState } from 'react';
import { canonicalElectrode } from '../../core/eeg/electrodes.ts';
import { TextField } from '../ui/fields.tsx';
import { glimpsePoints } from './channel-draft.ts';
import styles from './dialogs.module.css';

export const ELECTRODE_LIST = 'electrode-names';

export const Glimpse = memo(function Glimpse(props: {
  values: Float32Array;
  inverted: boolean;
  bad: boolean;
}): ReactElement {
  return (
    <svg
      className={`${styles.glimpse} ${props.bad ? styles.bad : ''}`}
      viewBox="0 -0.05 1 1.1"
      preserveAspectRatio="none"
      aria-hidden
    >
      <polyline points={glimpsePoints(props.values, props.inverted)} />
    </svg>
  );
});

/** Passes on only real electrode names, or none. While it holds anything else, the form will not submit. */
export function ElectrodeField(props: {
  label: string;
  value: string | null;
  onChange(electrode: string | null): void;
}): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const isValid = typed === null || typed.trim() === '' || canonicalElectrode(typed.trim()) !== null;
  return (
    <TextField
      label={props.label}
      layout="bare"
      list={ELECTRODE_LIST}
      placeholder="none"
      value={typed ?? props.value ?? ''}
      aria-invalid={!isValid}
      ref={(input) =>
        input?.setCustomValidity(isValid ? '' : 'Give a 10-20, 10-10 or 10-5 name, or leave it empty.')
      }
      onBlur={() => isValid && setTyped(null)}
      onChange={(text) => {
        setTyped(text);
        const electrode = canonicalElectrode(text.trim());
        if (electrode || text.trim() === '') props.onChange(electrode);
      }}
    />
  );
}
