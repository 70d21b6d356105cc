import { Ellipsis } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, formatDate, formatDuration, formatMoment } from '../../../shared/format.ts';
import { type Study, type StudyRecording, studyTitle, withCopiesInPlace } from '../../../shared/study.ts';
import { studyActions } from '../../state/extensions.ts';
import { selectRecording, useCurrentIfAny } from '../../state/place.ts';
import { IconButton } from '../../ui/button.tsx';
import { Badge } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { type Column, Table } from '../../ui/table.tsx';
import { lastOpened } from './search.ts';
import styles from './studies.module.css';

const COLUMNS: Column<Study>[] = [
  {
    title: 'Patient',
    cell: (study) => (
      <span className="row">
        <strong>{studyTitle(study)}</strong>
        {study.simulated && <Badge tone="warning">Simulated</Badge>}
      </span>
    ),
  },
  { title: 'Hospital number', cell: ({ patient }) => patient.code },
  { title: 'Date of birth', cell: ({ patient }) => formatDate(patient.birthDate) },
  {
    title: 'Recordings',
    cell: ({ recordings }) =>
      withCopiesInPlace(recordings).map((recording) => (
        <RecordingLink key={recording.id} recording={recording} />
      )),
  },
  { title: 'Last opened', cell: (study) => formatMoment(lastOpened(study)) },
  { title: '', numeric: true, cell: (study) => <StudyMenu study={study} /> },
];

export function StudyTable({ studies }: { studies: readonly Study[] }): ReactElement {
  const current = useCurrentIfAny();
  const open = ({ recordings }: Study): void => {
    const latest = recordings.toSorted((a, b) => b.openedAt.localeCompare(a.openedAt))[0];
    if (latest) void selectRecording(latest.id, 'review');
  };
  return (
    <Table
      label="Studies"
      columns={COLUMNS}
      rows={studies}
      onPick={open}
      isSelected={({ id }) => id === current?.study.id}
    />
  );
}

function RecordingLink({ recording: { id, name, header } }: { recording: StudyRecording }): ReactElement {
  const facts = [
    header.startTime && formatDate(header.startTime),
    formatDuration(header.durationSeconds),
    counted(header.channels.length, 'channel'),
  ];
  return (
    <button type="button" className={styles.recording} onClick={() => void selectRecording(id, 'review')}>
      <span>{name}</span> <span className="hint">{facts.filter(Boolean).join(' · ')}</span>
    </button>
  );
}

function StudyMenu({ study }: { study: Study }): ReactElement {
  return (
    <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${studyTitle(study)}`} />} align="end">
      {studyActions(study).map((action) => (
        <MenuItem key={action.title} icon={action.icon} onSelect={() => void action.run(study)}>
          {action.title}
        </MenuItem>
      ))}
    </Menu>
  );
}
