import { type ReactElement, useState } from 'react';
import { studiesApi } from '../../shared/api/studies.ts';
import type { Patient, Study } from '../../shared/study.ts';
import { call } from '../state/api.ts';
import { Dialog, DialogActions, showDialog } from '../ui/dialog.tsx';
import { TextField } from '../ui/fields.tsx';

export function editPatient(study: Study): void {
  void showDialog((close) => <PatientDialog study={study} close={() => close()} />);
}

function PatientDialog({ study, close }: { study: Study; close(): void }): ReactElement {
  const [patient, setPatient] = useState(study.patient);
  const field = (
    key: keyof Patient,
  ): { value: string; maxLength: number; onChange(value: string): void } => ({
    value: patient[key],
    maxLength: 300,
    onChange: (value) => setPatient({ ...patient, [key]: value }),
  });
  const save = (): void => void call(studiesApi.setPatient, { studyId: study.id, patient }).then(close);
  return (
    <Dialog
      title="Patient details"
      size="small"
      onClose={close}
      onSubmit={save}
      actions={<DialogActions action="Apply" onCancel={close} />}
    >
      <TextField label="Name" {...field('name')} />
      <TextField label="Hospital number" {...field('code')} />
      <TextField label="Date of birth" type="date" {...field('birthDate')} />
      <TextField label="Sex" {...field('sex')} />
    </Dialog>
  );
}
