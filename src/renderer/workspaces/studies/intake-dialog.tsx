import type { ReactElement } from 'react';
import { type IntakeSettings, workListApi } from '../../../shared/api/work-list.ts';
import { chooseFiles } from '../../files/choose.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, showDialog } from '../../ui/dialog.tsx';
import { Checkbox } from '../../ui/fields.tsx';

export function showIntakeDialog(): void {
  void showDialog((close) => (
    <Dialog
      title="Incoming recordings"
      onClose={() => close()}
      actions={
        <Button variant="primary" onClick={() => close()}>
          Done
        </Button>
      }
    >
      <Intake />
    </Dialog>
  ));
}

function change(settings: Partial<IntakeSettings>): void {
  void call(workListApi.setIntake, settings);
}

async function chooseFolder(): Promise<void> {
  const [watchedFolder] = await chooseFiles({ title: 'Watch a folder', mode: 'folder' });
  if (watchedFolder) change({ watchedFolder });
}

function Intake(): ReactElement {
  const { runsFirstPass, watchedFolder } = useLoaded(workListApi.intake, undefined);
  return (
    <>
      <Checkbox
        label="Run a first pass on each recording that is added"
        value={runsFirstPass}
        onChange={(value) => change({ runsFirstPass: value })}
      />
      <p className="hint">
        It looks for artefacts, seizures, runs, discharges and GPFA, and measures the background. Scanner EEG
        is cleaned first. It only proposes, and waits while you use the computer for another analysis.
      </p>
      <h3>Watched folder</h3>
      <div className="row">
        <span className="grow truncate" title={watchedFolder}>
          {watchedFolder || 'None'}
        </span>
        {watchedFolder && <Button onClick={() => change({ watchedFolder: '' })}>Stop watching</Button>}
        <Button onClick={() => void chooseFolder()}>Choose…</Button>
      </div>
      <p className="hint">
        While Interictal is open, each recording in or under this folder becomes a study once it has finished
        copying. That includes those already there. The files stay where they are.
      </p>
    </>
  );
}
