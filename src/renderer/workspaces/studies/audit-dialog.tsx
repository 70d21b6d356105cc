import { type ReactElement, useState, useTransition } from 'react';
import { delimitedText } from '../../../core/formats/delimited.ts';
import { type AuditEntry, libraryApi } from '../../../shared/api/library.ts';
import { workListApi } from '../../../shared/api/work-list.ts';
import { formatMoment } from '../../../shared/format.ts';
import { type Study, studyTitle } from '../../../shared/study.ts';
import { saveFile } from '../../files/choose.tsx';
import { call, refresh, useApi, useLoaded } from '../../state/api.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, showDialog } from '../../ui/dialog.tsx';
import { type Column, Table } from '../../ui/table.tsx';

const PAGE = 200;

/** The log of one study, or of the whole library. */
export async function showAuditLog(study?: Study): Promise<void> {
  await refresh('library');
  const studyId = study?.id ?? null;
  await showDialog((close) => (
    <Dialog
      title={study ? `Audit log of ${studyTitle(study)}` : 'Audit log'}
      size="large"
      onClose={() => close()}
      actions={<Button onClick={() => void exportLog(studyId)}>Export as CSV…</Button>}
    >
      <Entries studyId={studyId} />
    </Dialog>
  ));
}

/** Studies go by their ids, so that the file holds no patient details. */
function exportLog(studyId: string | null): Promise<void> {
  return saveFile({ title: 'Export the audit log', name: 'Audit log', extensions: ['csv'] }, async () => {
    const entries = await call(libraryApi.auditLog, { studyId });
    const rows = entries.map((entry) => [entry.at, entry.author, entry.studyId, entry.action]);
    return delimitedText([['time', 'author', 'study', 'action'], ...rows], ',');
  });
}

/** Its last digest, noted elsewhere, shows later that the chain up to here has not been made anew. */
function ChainState(): string {
  const { data } = useApi(libraryApi.checkRecords, undefined);
  if (!data) return 'Checking the entries…';
  return (
    data.faults.join(' ') ||
    `Every entry and signed report matches its digest. The last is ${data.lastDigest.slice(0, 16)}.`
  );
}

function Entries({ studyId }: { studyId: string | null }): ReactElement {
  const [limit, setLimit] = useState(PAGE);
  const [, startTransition] = useTransition();
  const entries = useLoaded(libraryApi.auditLog, { studyId, limit });
  const titles = new Map(
    useLoaded(workListApi.list, undefined).map((study) => [study.id, studyTitle(study)]),
  );
  const studyColumn: Column<AuditEntry> = {
    title: 'Study',
    cell: (entry) => entry.studyId && (titles.get(entry.studyId) ?? `Deleted (${entry.studyId.slice(0, 8)})`),
  };
  const columns: Column<AuditEntry>[] = [
    { title: 'When', cell: ({ at }) => formatMoment(at) },
    { title: 'Who', cell: ({ author }) => author },
    ...(studyId === null ? [studyColumn] : []),
    { title: 'What', cell: ({ action }) => action },
  ];
  if (entries.length === 0) return <p className="hint">Nothing has been changed yet.</p>;
  return (
    <>
      <Table label="Audit log" columns={columns} rows={entries} maxHeight={440} />
      <div className="row">
        <span className="grow hint">
          Newest first. <ChainState />
        </span>
        {entries.length === limit && (
          <Button onClick={() => startTransition(() => setLimit(limit + PAGE))}>Show older</Button>
        )}
      </div>
    </>
  );
}
