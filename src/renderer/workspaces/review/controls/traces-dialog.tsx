import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { useView } from '../../../eeg/use-view.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Dialog, showDialog } from '../../../ui/dialog.tsx';
import { Checkbox, Select } from '../../../ui/fields.tsx';
import { GAINS, useArrangement } from '../../../eeg/use-arrangement.ts';
import styles from './controls.module.css';

const GAIN_CHOICES = GAINS.map((value) => ({ value, label: `×${value}` }));
const COUNT_CHOICES = [
  { value: null, label: 'As many as fit' },
  ...[8, 16, 24, 32, 48, 64, 128, 256].map((value) => ({ value, label: String(value) })),
];

export function showTracesDialog(): void {
  void showDialog((close) => <TracesDialog close={() => close()} />);
}

function TracesDialog({ close }: { close(): void }): ReactElement {
  const [{ mostTraces }, change] = useView();
  const { traces, hidden, gainOf, setGain, setHidden, move, reset } = useArrangement();
  const labels = traces.map(({ label }) => label);
  const actions = (
    <>
      <Button onClick={reset}>Reset</Button>
      <Button type="submit" variant="primary">
        Done
      </Button>
    </>
  );
  return (
    <Dialog title="Arrange traces" size="small" onClose={close} onSubmit={close} actions={actions}>
      <Select
        label="Traces on the screen"
        layout="inline"
        value={mostTraces}
        choices={COUNT_CHOICES}
        onChange={(value) => change({ mostTraces: value })}
      />
      <Checkbox
        label="All traces"
        value={!labels.some((label) => hidden.includes(label))}
        onChange={(isShown) => setHidden(labels, !isShown)}
      />
      <div className={styles.rows}>
        {labels.map((label, index) => (
          <div key={label} className="row">
            <div className="grow">
              <Checkbox
                label={label}
                value={!hidden.includes(label)}
                onChange={(isShown) => setHidden([label], !isShown)}
              />
            </div>
            <Select
              label={`Gain of ${label}`}
              layout="bare"
              value={gainOf(label)}
              choices={GAIN_CHOICES}
              onChange={(gain) => setGain(label, gain)}
            />
            <IconButton
              icon={ArrowUp}
              label={`Move ${label} up`}
              disabled={index === 0}
              onClick={() => move(label, -1)}
            />
            <IconButton
              icon={ArrowDown}
              label={`Move ${label} down`}
              disabled={index === labels.length - 1}
              onClick={() => move(label, 1)}
            />
          </div>
        ))}
      </div>
    </Dialog>
  );
}
