import { UserPen } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ReportDraft } from '../../../shared/report.ts';
import { editPatient } from '../../library/patient-dialog.tsx';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { TextArea, TextField } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';

export interface DraftProps {
  draft: ReportDraft;
  onChange(draft: ReportDraft): void;
}

type TextKey = {
  [Key in keyof ReportDraft]: ReportDraft[Key] extends string ? Key : never;
}[keyof ReportDraft];

export function TextFields({ draft, onChange }: DraftProps): ReactElement {
  const { study } = useCurrent();
  const bound = (key: TextKey): { value: string; onChange(value: string): void } => ({
    value: draft[key],
    onChange: (value) => onChange({ ...draft, [key]: value }),
  });
  const patient = (
    <Button variant="quiet" icon={UserPen} onClick={() => editPatient(study)}>
      Patient details…
    </Button>
  );
  return (
    <Card title="Your text" actions={patient}>
      <TextField label="Referred by" {...bound('referrer')} />
      <TextArea
        label="History"
        rows={2}
        placeholder="The question asked, seizure history"
        {...bound('history')}
      />
      <TextField label="Medication" {...bound('medication')} />
      <TextArea
        label="Technical description"
        rows={2}
        placeholder="State, activation procedures, quality"
        {...bound('technical')}
      />
      <TextArea
        label="Findings"
        rows={3}
        placeholder="What you saw. The measured findings follow it."
        {...bound('findings')}
      />
      <TextArea label="Impression" rows={3} placeholder="Needed for signing" {...bound('impression')} />
      <TextArea label="Clinical correlation" rows={2} {...bound('correlation')} />
    </Card>
  );
}
