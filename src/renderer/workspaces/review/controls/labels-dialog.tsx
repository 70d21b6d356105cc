import { Plus, Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { type MarkLabel, useLabels } from '../../../eeg/labels.ts';
import { usePalette } from '../../../state/theme.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { Select, TextField } from '../../../ui/fields.tsx';
import styles from './controls.module.css';

const KEY_CHOICES = [
  { value: null, label: 'No key' },
  ...'1234567890'.split('').map((key) => ({ value: key, label: `Key ${key}` })),
];
const COLOUR_NAMES = ['Blue', 'Orange', 'Green', 'Pink', 'Ochre', 'Sky blue', 'Violet', 'Grey'];

export function showLabelsDialog(): void {
  void showDialog((close) => <LabelsDialog close={() => close()} />);
}

function LabelsDialog({ close }: { close(): void }): ReactElement {
  const { series } = usePalette();
  const [saved, save] = useLabels();
  const [labels, setLabels] = useState(saved);
  // A key that is given to one label is taken from any other.
  const change = (at: number, part: Partial<MarkLabel>): void =>
    setLabels(
      labels.map((label, index) =>
        index === at ? { ...label, ...part } : label.key === part.key ? { ...label, key: null } : label,
      ),
    );
  const named = labels
    .map((label) => ({ ...label, name: label.name.trim() }))
    .filter(({ name }) => name !== '');
  const hasTwin = (name: string): boolean => named.filter((label) => label.name === name.trim()).length > 1;
  const submit = (): void => {
    save(named);
    close();
  };
  const actions = (
    <DialogActions action="Save" disabled={named.some(({ name }) => hasTwin(name))} onCancel={close} />
  );
  return (
    <Dialog title="Labels" onClose={close} onSubmit={submit} actions={actions}>
      <p className="hint">These serve every study. Events already marked keep the label they have.</p>
      <div className={styles.rows}>
        {labels.map(({ name, key, colour }, index) => (
          <div key={index} className="row">
            <div className="grow">
              <TextField
                label={`Label ${index + 1}`}
                layout="bare"
                value={name}
                aria-invalid={hasTwin(name)}
                onChange={(text) => change(index, { name: text })}
              />
            </div>
            <div role="group" aria-label={`Colour of ${name}`} className={styles.swatches}>
              {series.map((background, place) => (
                <button
                  key={place}
                  type="button"
                  style={{ background }}
                  aria-label={COLOUR_NAMES[place]}
                  aria-pressed={place === colour}
                  onClick={() => change(index, { colour: place })}
                />
              ))}
            </div>
            <Select
              label={`Key of ${name}`}
              layout="bare"
              value={key}
              choices={KEY_CHOICES}
              onChange={(value) => change(index, { key: value })}
            />
            <IconButton
              icon={Trash2}
              label={`Remove ${name}`}
              onClick={() => setLabels(labels.toSpliced(index, 1))}
            />
          </div>
        ))}
      </div>
      <div>
        <Button
          icon={Plus}
          onClick={() =>
            setLabels([...labels, { name: '', key: null, colour: labels.length % series.length }])
          }
        >
          Add a label
        </Button>
      </div>
    </Dialog>
  );
}
