import { type ReactElement, useState } from 'react';
import { usePixelsPerMm } from '../../../eeg/use-view.ts';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { NumberField } from '../../../ui/fields.tsx';
import styles from './controls.module.css';

const BAR_PIXELS = 500;

export function showRulerDialog(): void {
  void showDialog((close) => <RulerDialog close={() => close()} />);
}

function RulerDialog({ close }: { close(): void }): ReactElement {
  const [pixelsPerMm, save] = usePixelsPerMm();
  const [lengthMm, setLengthMm] = useState(Math.round((10 * BAR_PIXELS) / pixelsPerMm) / 10);
  const submit = (): void => {
    save(BAR_PIXELS / lengthMm);
    close();
  };
  return (
    <Dialog
      title="Calibrate the screen"
      onClose={close}
      onSubmit={submit}
      actions={<DialogActions action="Calibrate" onCancel={close} />}
    >
      <p>
        Hold a ruler to the screen and measure this bar. Sensitivity and speed will then be in true
        millimetres.
      </p>
      <div className={styles.ruler} style={{ width: BAR_PIXELS }} />
      <NumberField
        label="Its length in millimetres"
        layout="inline"
        min={30}
        max={600}
        value={lengthMm}
        onChange={setLengthMm}
      />
      <p className="hint">Measure again after changing the monitor, its resolution or the zoom.</p>
    </Dialog>
  );
}
