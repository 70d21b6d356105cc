import { Magnet, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Cleaning } from '../../../core/scanner/cleaning.ts';
import { mayBeScannerEeg } from '../../../core/scanner/volumes/markers.ts';
import { scannerApi } from '../../../shared/scanner/api.ts';
import { counted } from '../../../shared/format.ts';
import { volumeCount } from '../../../shared/scanner/wording.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { usePlace } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { openCleaning } from './scanner-actions.tsx';
import { useCleaning } from './use-cleaning.ts';

/** Scanning starts well within this many events. */
const EVENTS_LOOKED_AT = 2000;

/** Notices scanner data and offers to clean it; afterwards, says which version is on the screen. */
export default function ScannerBanner(): ReactElement | null {
  const { recording } = useCurrent();
  const { events } = useEvents();
  const { originalId, copy, cleaning, isBehind, job, clean } = useCleaning();
  const [dismissed, setDismissed] = useSetting(originalId, 'dismissedScannerBanner', '');
  const isInReview = usePlace(({ workspace }) => workspace === 'review');
  const phase = copy?.fingerprint ?? 'uncleaned';
  const isWorthALook =
    !copy &&
    dismissed !== phase &&
    mayBeScannerEeg(recording.header.channels, events.slice(0, EVENTS_LOOKED_AT));
  const hasArtefact = useApi(scannerApi.hasArtefact, isWorthALook ? { recordingId: originalId } : null).data;
  const cleanButton = (text: string): ReactElement => (
    <Button variant="primary" icon={Magnet} onClick={() => void clean()}>
      {text}
    </Button>
  );
  const dismiss = <IconButton icon={X} label="Dismiss this notice" onClick={() => setDismissed(phase)} />;

  if (job) {
    return (
      <Banner actions={<JobProgress job={job} />}>Making a cleaned copy. The original is not changed.</Banner>
    );
  }
  if (isBehind) {
    return (
      <Banner tone="warning" actions={cleanButton('Clean again')}>
        The heartbeats have been edited since the cleaned copy was made.
      </Banner>
    );
  }
  // Elsewhere the copy is what one expects to work on, and only the original is worth the room of a notice.
  const isWorthSaying = recording.id === originalId || (recording.id === copy?.id && isInReview);
  if (cleaning && dismissed !== phase && isWorthSaying) {
    const quality = <Button onClick={() => void openCleaning()}>Check the cleaning</Button>;
    return (
      <Banner
        tone={cleaning.warnings.length > 0 ? 'warning' : 'info'}
        actions={
          <>
            {quality}
            {dismiss}
          </>
        }
      >
        {recording.parentId
          ? copyText(cleaning)
          : 'This is the original, with its artefacts. Press O for the cleaned copy.'}
      </Banner>
    );
  }
  if (!isWorthALook || !hasArtefact) return null;
  return (
    <Banner
      actions={
        <>
          {cleanButton('Remove scanner artefacts')}
          {dismiss}
        </>
      }
    >
      This looks like EEG recorded during fMRI. A cleaned copy can be made beside the original.
    </Banner>
  );
}

function copyText(cleaning: Cleaning): string {
  const { beats, warnings } = cleaning;
  const notes = warnings.length > 0 ? `, ${counted(warnings.length, 'note')} to read` : '';
  return `Cleaned copy: ${counted(volumeCount(cleaning), 'volume')}, ${counted(beats.times.length, 'heartbeat')}${notes}. Press O for the original.`;
}
