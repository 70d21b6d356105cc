import { Bookmark, Download, ScanSearch, Trash2, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import spikes from '../../../core/spikes/spikes.analysis.ts';
import { type TemplateEntry, templatesApi } from '../../../shared/spikes/api.ts';
import { formatMoment, formatNumber } from '../../../shared/format.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { chooseFiles, saveWith } from '../../files/choose.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { useEvents } from '../../state/events.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm } from '../../ui/dialog.tsx';
import { Banner, Card, EmptyState } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { rejectedOf } from './marks.ts';
import { runKeyOf, useSearchedLabel, useShownKind } from './use-search.ts';

const extensions = ['json'];

async function importTemplate(): Promise<void> {
  const [path] = await chooseFiles({ title: 'Import a spike template', mode: 'file', extensions });
  if (path) await call(templatesApi.import, { path });
}

function exportTemplate({ id, name }: TemplateEntry): Promise<void> {
  return saveWith({ title: 'Export the template', name, extensions }, (path) =>
    call(templatesApi.export, { id, path }),
  );
}

async function deleteTemplate({ id, name }: TemplateEntry): Promise<void> {
  const message = `“${name}” will be deleted for good. The events that it found stay.`;
  if (await confirm({ title: 'Delete this template?', message, action: 'Delete', danger: true })) {
    await call(templatesApi.remove, { id });
  }
}

function Actions({ entry, onFound }: { entry: TemplateEntry; onFound(): void }): ReactElement {
  const state = useAnalysis(spikes, runKeyOf(entry.label, 'template'));
  const { events } = useEvents();
  const [, setKind] = useShownKind();
  const [, setLabel] = useSearchedLabel();
  const apply = async (): Promise<void> => {
    const template = await call(templatesApi.get, { id: entry.id });
    if (!(await state.start({ template, rejected: rejectedOf(events, entry.label) }))) return;
    setKind('template');
    setLabel(entry.label);
    onFound();
  };
  return (
    <>
      <div className="row">
        <span className="grow" />
        {state.job ? (
          <JobProgress job={state.job} />
        ) : (
          <Button icon={ScanSearch} onClick={() => void apply()}>
            Search this recording
          </Button>
        )}
        <IconButton
          icon={Download}
          label={`Export ${entry.name}`}
          onClick={() => void exportTemplate(entry)}
        />
        <IconButton icon={Trash2} label={`Delete ${entry.name}`} onClick={() => void deleteTemplate(entry)} />
      </div>
      {state.error && <Banner tone="danger">{state.error}</Banner>}
    </>
  );
}

export function TemplatesPanel({ showDetection }: { showDetection(): void }): ReactElement {
  const entries = useLoaded(templatesApi.list, undefined);
  const importButton = (
    <Button icon={Upload} onClick={() => void importTemplate()}>
      Import a template
    </Button>
  );
  if (entries.length === 0) {
    return (
      <EmptyState icon={Bookmark} title="No saved templates" actions={importButton}>
        Save the template of a search or of a class, and it can search any other recording: for example the
        same patient’s EEG inside the scanner.
      </EmptyState>
    );
  }
  return (
    <Card
      title="Saved templates"
      actions={importButton}
      caption="A template is matched by electrode name, at any sampling rate."
    >
      <Table
        label="Saved templates"
        rows={entries}
        columns={[
          { title: 'Name', cell: ({ name }) => name },
          { title: 'Label', cell: ({ label }) => label },
          { title: 'Largest at', cell: ({ targetChannel }) => targetChannel },
          { title: 'Events averaged', numeric: true, cell: ({ count }) => formatNumber(count) },
          { title: 'Saved', cell: ({ createdAt }) => formatMoment(createdAt) },
          { title: '', cell: (entry) => <Actions key={entry.id} entry={entry} onFound={showDetection} /> },
        ]}
      />
    </Card>
  );
}
