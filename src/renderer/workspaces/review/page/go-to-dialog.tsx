import { type ReactElement, useState } from 'react';
import { elapsedText, momentText, parseMoment } from '../../../../shared/time.ts';
import { useCurrent } from '../../../state/current.ts';
import { showMoment } from '../../../state/place.ts';
import { TIME_CHOICES, useIsElapsed, useTimeLine } from '../../../state/time.ts';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { Segmented, TextField } from '../../../ui/fields.tsx';
import { useReview } from '../../../state/review.ts';

export function showGoToDialog(): void {
  void showDialog((close) => <GoToDialog close={() => close()} />);
}

function GoToDialog({ close }: { close(): void }): ReactElement {
  const { header } = useCurrent().recording;
  const { startTime, durationSeconds } = header;
  const onset = useReview((review) => review.onset);
  const [text, setText] = useState('');
  const [isElapsed, setElapsed] = useIsElapsed();
  const isClock = !isElapsed && startTime !== null;
  const seconds = parseMoment(text, useTimeLine(), onset);
  const isValid = seconds !== null && seconds <= durationSeconds;
  const hint = isClock
    ? `From ${momentText(header, 0)} to ${momentText(header, durationSeconds)}, or seconds from the start.`
    : `Seconds, m:ss or h:mm:ss, up to ${elapsedText(durationSeconds)}.`;
  const go = (): void => {
    if (!isValid) return;
    showMoment(seconds);
    close();
  };
  return (
    <Dialog
      title="Go to a time"
      size="small"
      onClose={close}
      onSubmit={go}
      actions={<DialogActions action="Go" disabled={!isValid} onCancel={close} />}
    >
      <TextField
        label="Time"
        hint={hint}
        value={text}
        onChange={setText}
        aria-invalid={text !== '' && !isValid}
      />
      {startTime && (
        <Segmented label="Kind of time" value={isElapsed} choices={TIME_CHOICES} onChange={setElapsed} />
      )}
    </Dialog>
  );
}
