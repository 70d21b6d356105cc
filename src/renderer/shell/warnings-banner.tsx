import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Corrections } from '../../core/eeg/recording.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { otherPatientWarning } from '../../shared/other-patient.ts';
import { call } from '../state/api.ts';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Banner } from '../ui/layout.tsx';

const NONE: string[] = [];
/** The traces need the room; the next warning shows when one is dismissed. */
const MOST_SHOWN = 3;

function merged(corrections: Corrections, more: Corrections): Corrections {
  const channels = { ...corrections.channels };
  for (const [index, correction] of Object.entries(more.channels ?? {}))
    channels[index] = { ...channels[index], ...correction };
  return { ...corrections, ...more, channels };
}

/** What the reader should know about the file, each with its one-click remedy where there is one. */
export default function WarningsBanner(): ReactElement[] {
  const { study, recording } = useCurrent();
  const { id, header, corrections } = recording;
  const stranger = otherPatientWarning(study, recording);
  const [dismissed, setDismissed] = useSetting(id, 'dismissedWarnings', NONE);
  const correct = (more: Corrections): void =>
    void call(studiesApi.correct, { recordingId: id, corrections: merged(corrections, more) });
  return (stranger ? [{ message: stranger }, ...header.warnings] : header.warnings)
    .filter(({ message }) => !dismissed.includes(message))
    .slice(0, MOST_SHOWN)
    .map(({ message, remedy }) => (
      <Banner
        key={message}
        tone="warning"
        actions={
          <>
            {remedy && <Button onClick={() => correct(remedy.corrections)}>{remedy.label}</Button>}
            <IconButton
              icon={X}
              label="Dismiss this warning"
              onClick={() => setDismissed([...dismissed, message])}
            />
          </>
        }
      >
        {message}
      </Banner>
    ));
}
