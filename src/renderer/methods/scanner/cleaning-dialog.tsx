import { Magnet } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { cleanParameters } from '../../../core/scanner/parameters.ts';
import { CLEAN_RUN } from '../../../shared/scanner/api.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { ParameterForm } from '../../analysis/parameter-form.tsx';
import { useAttempt } from '../../analysis/use-attempt.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, showDialog } from '../../ui/dialog.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { Banner } from '../../ui/layout.tsx';
import { BeatEditor } from './beat-editor.tsx';
import { QualityView } from './quality-view.tsx';
import { useCleaning } from './use-cleaning.ts';

const TABS = [
  { value: 'quality', label: 'Quality' },
  { value: 'beats', label: 'Heartbeats' },
  { value: 'settings', label: 'Settings' },
] as const;

export async function showCleaning(): Promise<void> {
  await showDialog((close) => <CleaningDialog close={() => close()} />);
}

function CleaningDialog({ close }: { close(): void }): ReactElement {
  const { copy, cleaning, isBehind, job, settings, setSettings, clean } = useCleaning();
  const [tab, setTab] = useState<(typeof TABS)[number]['value']>('quality');
  const [error, attempt] = useAttempt();
  const start = (findBeatsAgain = false): void => attempt(() => clean({ findBeatsAgain }));
  const hasReadersBeats = isBehind || cleaning?.beats.source === 'reader';
  const actions = (
    <>
      {isBehind && <span className="hint grow">The copy does not yet follow your heartbeat edits.</span>}
      {hasReadersBeats && !job && (
        <Button onClick={() => start(true)}>Discard edits and find beats again</Button>
      )}
      {job ? (
        <JobProgress job={job} />
      ) : (
        <Button
          variant={!copy || isBehind || tab === 'settings' ? 'primary' : 'plain'}
          icon={Magnet}
          onClick={() => start()}
        >
          {copy ? 'Clean again' : 'Remove scanner artefacts'}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={CLEAN_RUN.title} size={copy ? 'full' : 'medium'} onClose={close} actions={actions}>
      {copy ? (
        <div className="row">
          <Segmented label="View" value={tab} choices={TABS} onChange={setTab} />
        </div>
      ) : (
        <p>
          For EEG recorded during fMRI. A copy without the gradient and pulse artefacts joins the study, on
          the same time line and with the same events. The original is not changed.
        </p>
      )}
      {error && <Banner tone="danger">{error}</Banner>}
      {cleaning && tab === 'quality' && <QualityView cleaning={cleaning} close={close} />}
      {copy && cleaning && tab === 'beats' && <BeatEditor copy={copy} filled={cleaning.beats.filled} />}
      {(!copy || tab === 'settings') && (
        <ParameterForm schema={cleanParameters} values={settings} onChange={setSettings} />
      )}
    </Dialog>
  );
}
