import { FolderOpen } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { type ReferenceLabel, referenceLabelSchema } from '../../../core/alpha/reference.ts';
import type { FailedMember } from '../../../core/cohorts/cohort.ts';
import { type ListedReference, REFERENCE_JOB, referencesApi } from '../../../shared/alpha/references-api.ts';
import { counted } from '../../../shared/format.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { ParameterForm } from '../../analysis/parameter-form.tsx';
import { chooseFiles } from '../../files/choose.tsx';
import { RecordingChecklist } from '../../files/recording-checklist.tsx';
import { call } from '../../state/api.ts';
import { useJob } from '../../state/jobs.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { Segmented, TextArea, TextField } from '../../ui/fields.tsx';
import { notify } from '../../ui/toast.tsx';
import { FailuresTable } from '../../analysis/failures-table.tsx';

export function buildReference(): Promise<void> {
  return showDialog((close) => <BuildDialog close={close} />);
}

export function relabelReference(listed: ListedReference): Promise<void> {
  return showDialog((close) => <RelabelDialog listed={listed} close={close} />);
}

const AGES = referenceLabelSchema.pick({ youngest: true, oldest: true });

const isValid = (label: ReferenceLabel): boolean => referenceLabelSchema.safeParse(label).success;

function LabelFields({
  label,
  onChange,
}: {
  label: ReferenceLabel;
  onChange(label: ReferenceLabel): void;
}): ReactElement {
  return (
    <>
      <TextField
        label="Name"
        value={label.name}
        maxLength={120}
        onChange={(name) => onChange({ ...label, name })}
      />
      <ParameterForm
        schema={AGES}
        values={label}
        onChange={({ youngest, oldest }) => onChange({ ...label, youngest, oldest })}
      />
      <TextArea
        label="People and equipment"
        rows={2}
        hint="Shown beside every score; up to 600 characters."
        value={label.population}
        onChange={(population) => onChange({ ...label, population })}
      />
    </>
  );
}

function RelabelDialog({
  listed: { id, reference },
  close,
}: {
  listed: ListedReference;
  close(): void;
}): ReactElement {
  const [label, setLabel] = useState<ReferenceLabel>({
    name: reference.name,
    population: reference.population,
    credit: reference.credit,
    youngest: reference.youngest,
    oldest: reference.oldest,
  });
  return (
    <Dialog
      title="Describe the reference"
      onClose={() => close()}
      onSubmit={() => void call(referencesApi.relabel, { id, label }).then(close)}
      actions={<DialogActions action="Save" disabled={!isValid(label)} onCancel={close} />}
    >
      <LabelFields label={label} onChange={setLabel} />
    </Dialog>
  );
}

function showLeftOut(summary: string, failed: FailedMember[]): Promise<void> {
  return showDialog((close) => (
    <Dialog title="Some recordings were left out" size="large" onClose={() => close()}>
      <p>{summary}</p>
      <FailuresTable failed={failed} />
    </Dialog>
  ));
}

const SOURCES = [
  { value: true, label: 'From a folder' },
  { value: false, label: 'From studies' },
];

function BuildDialog({ close }: { close(): void }): ReactElement {
  const [label, setLabel] = useState<ReferenceLabel>({ name: '', population: '', credit: '' });
  const [fromFolder, setFromFolder] = useState(true);
  const [paths, setPaths] = useState<string[]>([]);
  const [recordingIds, setRecordingIds] = useState<string[]>([]);
  const job = useJob(REFERENCE_JOB);

  const build = async (): Promise<void> => {
    const { subjects, failed } = await call(referencesApi.build, {
      label,
      paths: fromFolder ? paths : [],
      recordingIds: fromFolder ? [] : recordingIds,
    });
    close();
    const summary = `Built ${label.name} from ${counted(subjects, 'person', 'people')}. Choose it under Reference to score with it.`;
    if (failed.length > 0) await showLeftOut(summary, failed);
    else notify(summary);
  };
  const chooseFolder = async (): Promise<void> =>
    setPaths(await chooseFiles({ title: 'A folder of normal recordings', mode: 'folder' }));
  const isReady = isValid(label) && (fromFolder ? paths : recordingIds).length > 0;

  return (
    <Dialog
      title="Build a reference"
      onClose={() => close()}
      onSubmit={() => void build()}
      actions={
        job ? (
          <JobProgress job={job} />
        ) : (
          <DialogActions action="Build" disabled={!isReady} onCancel={close} />
        )
      }
    >
      <LabelFields label={label} onChange={setLabel} />
      <p className="hint">
        Take one normal, waking recording of each person, and twenty people or more if you can.
      </p>
      <div>
        <Segmented label="Source" value={fromFolder} choices={SOURCES} onChange={setFromFolder} />
      </div>
      {fromFolder ? (
        <div className="row">
          <Button icon={FolderOpen} onClick={() => void chooseFolder()}>
            Choose a folder…
          </Button>
          <span className="hint truncate">{paths[0]}</span>
        </div>
      ) : (
        <RecordingChecklist value={recordingIds} onChange={setRecordingIds} />
      )}
    </Dialog>
  );
}
