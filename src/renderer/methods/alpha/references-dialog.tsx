import { Download, Pencil, Plus, Trash2, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { agesText } from '../../../core/alpha/reference.ts';
import { type ListedReference, referencesApi, STARTER_ID } from '../../../shared/alpha/references-api.ts';
import { chooseFiles, saveWith } from '../../files/choose.tsx';
import { call } from '../../state/api.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm, Dialog, showDialog } from '../../ui/dialog.tsx';
import { Badge } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { buildReference, relabelReference } from './reference-forms.tsx';
import { useReference } from './use-reference.ts';

export function showReferences(): Promise<void> {
  return showDialog((close) => <ReferencesDialog close={close} />);
}

async function importReference(): Promise<void> {
  const [path] = await chooseFiles({ title: 'Import a reference', mode: 'file', extensions: ['json'] });
  if (path) await call(referencesApi.import, { path });
}

function exportReference({ id, reference }: ListedReference): Promise<void> {
  return saveWith({ title: 'Export the reference', name: reference.name, extensions: ['json'] }, (path) =>
    call(referencesApi.export, { id, path }),
  );
}

async function deleteReference({ id, reference }: ListedReference): Promise<void> {
  const message = `${reference.name} will be deleted for good. Scores already made with it are kept.`;
  if (await confirm({ title: 'Delete this reference?', message, action: 'Delete', danger: true }))
    await call(referencesApi.remove, { id });
}

function ReferencesDialog({ close }: { close(): void }): ReactElement {
  const { references, chosen } = useReference();
  const buttons = (listed: ListedReference): ReactElement => (
    <div className="row">
      <IconButton
        icon={Download}
        label={`Export ${listed.reference.name}`}
        onClick={() => void exportReference(listed)}
      />
      {listed.id !== STARTER_ID && (
        <>
          <IconButton
            icon={Pencil}
            label={`Rename ${listed.reference.name}`}
            onClick={() => void relabelReference(listed)}
          />
          <IconButton
            icon={Trash2}
            label={`Delete ${listed.reference.name}`}
            onClick={() => void deleteReference(listed)}
          />
        </>
      )}
    </div>
  );
  const actions = (
    <>
      <Button icon={Upload} onClick={() => void importReference()}>
        Import…
      </Button>
      <Button icon={Plus} variant="primary" onClick={() => void buildReference()}>
        Build a reference…
      </Button>
    </>
  );
  return (
    <Dialog title="Healthy references" size="large" onClose={() => close()} actions={actions}>
      <p className="hint">
        Age and equipment shift the score, so a reference from your own laboratory's normal recordings serves
        better than the starter. It holds statistics only: no names and no EEG.
      </p>
      <Table
        label="References"
        rows={references}
        columns={[
          {
            title: 'Name',
            cell: (listed) => (
              <>
                {listed.reference.name} {listed === chosen && <Badge>In use</Badge>}
              </>
            ),
          },
          { title: 'People', numeric: true, cell: ({ reference }) => reference.subjects },
          { title: 'Ages', cell: ({ reference }) => agesText(reference) ?? 'not recorded' },
          {
            title: 'Population',
            cell: ({ reference }) => (
              <p style={{ whiteSpace: 'normal' }}>
                {reference.population} <span className="hint">{reference.credit}</span>
              </p>
            ),
          },
          { title: '', cell: buttons },
        ]}
      />
    </Dialog>
  );
}
