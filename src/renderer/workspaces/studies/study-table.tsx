import { Ellipsis } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { studiesApi } from '../../../shared/api/studies.ts';
import type { ListedStudy, StudyStatus } from '../../../shared/api/work-list.ts';
import { firstPassText, listedFindingText } from '../../../shared/first-pass/wording.ts';
import { lastRecorded, recordedSeconds, type WorkOrder } from '../../../shared/first-pass/work-order.ts';
import { capitalised, formatDate, formatDuration } from '../../../shared/format.ts';
import { patientLine } from '../../../shared/other-patient.ts';
import { studyTitle, withCopiesInPlace } from '../../../shared/study.ts';
import { useApi } from '../../state/api.ts';
import { useActions } from '../../state/actions.ts';
import { useCurrentIfAny } from '../../state/place.ts';
import { IconButton } from '../../ui/button.tsx';
import { Badge } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { type Column, Table } from '../../ui/table.tsx';
import { openStudy } from './open-study.ts';
import { sortBy, useOrder } from './order.ts';
import styles from './studies.module.css';

const MOST_FINDINGS_SHOWN = 3;
const TONES: Record<StudyStatus, 'info' | 'warning' | 'plain'> = {
  new: 'plain',
  ready: 'info',
  reading: 'warning',
  signed: 'plain',
};

const COLUMNS: (Column<ListedStudy> & { by?: WorkOrder['by'] })[] = [
  {
    title: 'Status',
    by: 'status',
    cell: ({ status }) => (
      <Badge tone={TONES[status]}>
        {status === 'signed' && <span aria-hidden>✓ </span>}
        {capitalised(status)}
      </Badge>
    ),
  },
  { title: 'Patient', by: 'patient', cell: (study) => <PatientCell study={study} /> },
  { title: 'Findings', by: 'priority', cell: (study) => <FindingsCell study={study} /> },
  {
    title: 'Recordings',
    by: 'recording',
    cell: (study) =>
      withCopiesInPlace(study.recordings).map(({ id, name }) => (
        <button key={id} type="button" className={styles.recording} onClick={() => void openStudy(study, id)}>
          <span>{name}</span>
        </button>
      )),
  },
  { title: 'Recorded', by: 'recorded', cell: (study) => formatDate(lastRecorded(study)) },
  { title: 'Length', by: 'length', numeric: true, cell: (study) => formatDuration(recordedSeconds(study)) },
  { title: 'Reader', by: 'reader', cell: ({ reader }) => reader },
  {
    title: '',
    numeric: true,
    cell: (study) => (
      <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${studyTitle(study)}`} />} align="end">
        <StudyActions studyId={study.id} />
      </Menu>
    ),
  },
];

export function StudyTable({ studies }: { studies: readonly ListedStudy[] }): ReactElement {
  const current = useCurrentIfAny();
  const order = useOrder();
  const direction = order.isReversed ? 'descending' : 'ascending';
  const columns = COLUMNS.map(({ by, ...column }): Column<ListedStudy> => ({
    ...column,
    sorting: by && { direction: by === order.by ? direction : undefined, onSort: () => sortBy(by) },
  }));
  return (
    <Table
      label="Studies"
      columns={columns}
      rows={studies}
      keyOf={({ id }) => id}
      onPick={(study) => void openStudy(study)}
      isSelected={({ id }) => id === current?.study.id}
    />
  );
}

function PatientCell({ study }: { study: ListedStudy }): ReactElement {
  return (
    <>
      <span className="row">
        <strong>{studyTitle(study)}</strong>
        {study.simulated && <Badge tone="warning">Simulated</Badge>}
      </span>
      <span className="hint">{patientLine({ ...study.patient, name: '' }, ' · ')}</span>
    </>
  );
}

function FindingsCell({ study }: { study: ListedStudy }): ReactElement {
  const { findings, recordings } = study;
  const more = findings.slice(MOST_FINDINGS_SHOWN);
  const notes = recordings.flatMap(({ firstPass }) => firstPass?.notes.map(({ text }) => text) ?? []);
  return (
    <div className={styles.findings}>
      {findings.slice(0, MOST_FINDINGS_SHOWN).map((finding) => (
        <span key={finding.name} className={finding.kind === 'seizure' ? styles.seizure : undefined}>
          {capitalised(listedFindingText(finding))}
        </span>
      ))}
      {more.length > 0 && (
        <span className="hint" title={more.map(listedFindingText).join('\n')}>
          and {more.length} more
        </span>
      )}
      <span className="hint" title={notes.join('\n')}>
        {firstPassText(study)}
      </span>
    </div>
  );
}

/** The list does not hold the whole study, so that is fetched when its menu opens. */
function StudyActions({ studyId }: { studyId: string }): ReactNode {
  const studyActions = useActions((actions) => actions.study);
  const study = useApi(studiesApi.get, { studyId }).data;
  return (
    study &&
    studyActions(study).map((action) => (
      <MenuItem key={action.title} icon={action.icon} onSelect={() => void action.run(study)}>
        {action.title}
      </MenuItem>
    ))
  );
}
