import type { ReactElement } from 'react';
import { studiesApi } from '../../shared/api/studies.ts';
import { formatDuration } from '../../shared/format.ts';
import { newestVersions, studyTitle } from '../../shared/study.ts';
import { useLoaded } from '../state/api.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/fields.tsx';
import { Table } from '../ui/table.tsx';

/** Ticks any of the library's recordings, by id. */
export function RecordingChecklist({
  value,
  onChange,
  maxHeight = 220,
}: {
  value: readonly string[];
  onChange(ids: string[]): void;
  maxHeight?: number;
}): ReactElement {
  const rows = useLoaded(studiesApi.list, undefined).flatMap((study) =>
    study.recordings.map((recording) => ({ study, recording })),
  );
  if (rows.length === 0) return <p className="hint">The library has no studies yet.</p>;
  const newest = [...newestVersions(rows.map(({ recording }) => recording)).values()];
  return (
    <>
      <Table
        label="Recordings"
        rows={rows}
        maxHeight={maxHeight}
        columns={[
          {
            title: 'Recording',
            cell: ({ recording: { id, name } }) => (
              <Checkbox
                label={name}
                value={value.includes(id)}
                onChange={(isOn) => onChange(isOn ? [...value, id] : value.filter((other) => other !== id))}
              />
            ),
          },
          { title: 'Study', cell: ({ study }) => studyTitle(study) },
          {
            title: 'Length',
            numeric: true,
            cell: ({ recording }) => formatDuration(recording.header.durationSeconds),
          },
        ]}
      />
      <div>
        <Button variant="quiet" onClick={() => onChange(value.length > 0 ? [] : newest)}>
          {value.length > 0 ? 'Tick none' : 'Tick all'}
        </Button>
      </div>
    </>
  );
}
