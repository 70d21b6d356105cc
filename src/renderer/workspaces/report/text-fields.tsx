import { UserPen } from 'lucide-react';
import type { ReactElement } from 'react';
import { capitalised } from '../../../shared/format.ts';
import { type Classification, CLASSIFICATIONS } from '../../../shared/report.ts';
import { editPatient } from '../../library/patient-dialog.tsx';
import { useCurrent } from '../../state/current.ts';
import { Button } from '../../ui/button.tsx';
import { Segmented, TextArea, TextField } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';
import { type DraftProps, PhrasedText, Templates } from './laboratory-wording.tsx';

type TextKey =
  | 'referrer'
  | 'history'
  | 'medication'
  | 'technical'
  | 'findings'
  | 'impression'
  | 'correlation';

const CLASSIFICATION_CHOICES = (Object.keys(CLASSIFICATIONS) as Classification[]).map((value) => ({
  value,
  label: capitalised(value),
}));

export function boundText(
  { draft, onChange }: DraftProps,
  key: TextKey,
): { value: string; onChange(value: string): void } {
  return { value: draft[key], onChange: (value) => onChange({ ...draft, [key]: value }) };
}

export function Referral(props: DraftProps): ReactElement {
  const { study } = useCurrent();
  const patient = (
    <Button variant="quiet" icon={UserPen} onClick={() => editPatient(study)}>
      Patient details…
    </Button>
  );
  return (
    <Card title="Referral" actions={patient}>
      <TextField label="Referred by" {...boundText(props, 'referrer')} />
      <TextArea
        label="History"
        rows={2}
        placeholder="The question asked, seizure history"
        {...boundText(props, 'history')}
      />
      <TextField label="Medication" {...boundText(props, 'medication')} />
    </Card>
  );
}

export function Opinion(props: DraftProps): ReactElement {
  const { draft, onChange } = props;
  return (
    <Card title="Your opinion" actions={<Templates {...props} />}>
      <div className="row">
        <Segmented<Classification | undefined>
          label="Classification"
          value={draft.classification}
          choices={CLASSIFICATION_CHOICES}
          onChange={(chosen) =>
            onChange({ ...draft, classification: chosen === draft.classification ? undefined : chosen })
          }
        />
      </div>
      <PhrasedText
        field="impression"
        label="Impression"
        rows={3}
        placeholder="Needed for signing"
        {...boundText(props, 'impression')}
      />
      <PhrasedText field="correlation" label="Clinical correlation" {...boundText(props, 'correlation')} />
    </Card>
  );
}
